package rddc;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.FileUtil;
import org.apache.spark.SparkFiles;

/** A long-lived Node process that runs tasks, one at a time. */
final class NodeProcess {
  /** Moves the channel to descriptors 3 and 4, where nothing that the user's code prints can get into it. */
  private static final String LAUNCH = "exec \"$0\" \"$@\" 3<&0 4>&1 </dev/null 1>&2";
  private static final int KEPT_OUTPUT_CHARACTERS = 1500;
  /** A standalone worker gives an executor ten seconds to end. */
  private static final int STOP_SECONDS = 8;

  final String node;
  final String entry;
  /** The ids of the snapshots that it holds. */
  final Set<Integer> snapshots = new HashSet<>();
  /** Whether it got as far as loading the bundle. */
  boolean started;
  private final Path scratch;
  private final Process process;
  private final DataInputStream input;
  private final DataOutputStream output;
  private final Thread logger = NodePool.daemon(this::copyOutput);
  private volatile String lastOutput = "";

  NodeProcess(String node, String entry, Path scratch, long taskBytes) throws IOException {
    this.node = node;
    this.entry = entry;
    this.scratch = scratch;
    var settings = Frame.JSON.createObjectNode().put("scratchPath", scratch.toString()).put("taskBytes", taskBytes);
    var builder = new ProcessBuilder("/bin/sh", "-c", LAUNCH, node, SparkFiles.get(entry));
    builder.environment().put("RDDC_SPARK_EXECUTOR", settings.toString());
    process = builder.start();
    input = new DataInputStream(process.getInputStream());
    output = new DataOutputStream(process.getOutputStream());
    logger.start();
  }

  boolean isAlive() {
    return process.isAlive();
  }

  void send(Frame frame) throws IOException {
    frame.write(output);
  }

  Frame receive() throws IOException {
    return Frame.read(input);
  }

  /** Lets it dispose of its `perExecutor` values first. */
  void stop() {
    try {
      output.close();
      process.waitFor(STOP_SECONDS, TimeUnit.SECONDS);
    } catch (IOException | InterruptedException ended) {
      // It is killed in any case.
    }
    kill();
  }

  /** With all that it has started. */
  void kill() {
    if (process.isAlive()) {
      List<ProcessHandle> descendants = process.descendants().toList();
      process.toHandle().destroyForcibly();
      descendants.forEach(ProcessHandle::destroyForcibly);
    }
    FileUtil.fullyDelete(scratch.toFile());
  }

  /** How it ended, once its channel has broken. */
  String obituary() throws InterruptedException {
    process.waitFor(1, TimeUnit.SECONDS);
    kill();
    int code = process.waitFor();
    logger.join(1000);
    String how = code > 128 ? "signal " + (code - 128) : "exit code " + code;
    return lastOutput.isBlank() ? how : how + ": " + lastOutput.strip();
  }

  private void copyOutput() {
    try (var lines = process.errorReader()) {
      for (String line; (line = lines.readLine()) != null; ) {
        System.err.println(line);
        String all = lastOutput + line + "\n";
        lastOutput = all.substring(Math.max(0, all.length() - KEPT_OUTPUT_CHARACTERS));
      }
    } catch (IOException closed) {
      // The process has ended.
    }
  }
}
