package rddc;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.apache.spark.SparkEnv;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.util.Utils;

/** An executor's Node processes: at most one for each task that it runs at once. */
final class NodePool {
  final PluginContext context;
  final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(NodePool::daemon);
  private final Deque<NodeProcess> idle = new ArrayDeque<>();

  NodePool(PluginContext context) {
    this.context = context;
  }

  static Thread daemon(Runnable work) {
    var thread = new Thread(work, "rddc");
    thread.setDaemon(true);
    return thread;
  }

  /** `entry` is the executor bundle's, among the files that Spark has fetched. */
  NodeProcess acquire(String entry) throws IOException {
    for (NodeProcess process; (process = takeIdle()) != null; ) {
      if (process.entry.equals(entry) && process.isAlive()) return process;
      process.stop();
    }
    long taskBytes = context.conf().getSizeAsBytes("spark.rddc.taskMemory");
    return new NodeProcess(findNode(), entry, Files.createTempDirectory(localDir(), "rddc-"), taskBytes);
  }

  synchronized void release(NodeProcess process) {
    idle.push(process);
  }

  /** Its name, for messages. */
  String executor() {
    return "executor " + context.executorID() + " (" + SparkEnv.get().blockManager().blockManagerId().host() + ")";
  }

  Path localDir() {
    return Path.of(Utils.getLocalDir(context.conf()));
  }

  void stop() {
    List<CompletableFuture<Void>> stopping = new ArrayList<>();
    for (NodeProcess process; (process = takeIdle()) != null; ) {
      stopping.add(CompletableFuture.runAsync(process::stop, work -> daemon(work).start()));
    }
    stopping.forEach(CompletableFuture::join);
  }

  private synchronized NodeProcess takeIdle() {
    return idle.poll();
  }

  private String findNode() {
    String named = context.conf().get("spark.rddc.node", null);
    if (named == null) {
      String onDriver = context.conf().get("spark.rddc.driverNode");
      return new File(onDriver).canExecute() ? onDriver : "node";
    }
    return named.contains("/") && !named.startsWith("/") ? SparkFiles.get(named) : named;
  }
}
