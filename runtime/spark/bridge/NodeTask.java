package rddc;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;

/** One attempt at a task, on a Node process. Its elements are the blocks that the process writes. */
final class NodeTask implements Iterator<Block> {
  /** The local property that holds a job's `ForTasks`, as protocol.ts describes it. */
  static final String JOB = "rddc.job";
  private static final int CANCELLATION_POLL_MS = 100;
  /** Waiting for the driver this often keeps a flood of logs from piling up in memory. */
  private static final int MAX_UNCONFIRMED = 64;

  private final NodePool pool = Link.pool;
  private final StageRdd.Work work;
  private final StageRdd.Task task;
  private final TaskContext context;
  private final JsonNode job;
  private final Map<String, Integer> identity;
  private final Spool spool;
  private final HadoopFiles files;
  /** Null before and after the process is this task's. */
  private NodeProcess process;
  private Future<?> watch;
  private Block next;
  private int written;
  private int reported;

  private NodeTask(StageRdd.Work work, StageRdd.Task task, TaskContext context) throws IOException {
    this.work = work;
    this.task = task;
    this.context = context;
    job = Frame.JSON.readTree(context.getLocalProperty(JOB));
    identity = Map.of("stageId", work.stage(), "partitionId", task.partition, "attempt", context.attemptNumber());
    spool = new Spool(pool.localDir());
    files = new HadoopFiles(() -> work.hadoop().value().value());
  }

  static NodeTask start(StageRdd.Work work, StageRdd.Task task, TaskContext context) {
    try {
      var attempt = new NodeTask(work, task, context);
      context.addTaskCompletionListener((TaskCompletionListener) ended -> attempt.close(false));
      attempt.begin();
      return attempt;
    } catch (Exception failure) {
      throw unchanged(failure);
    }
  }

  private void begin() throws Exception {
    spool.fill(work, task, context);
    NodeProcess acquired = process = pool.acquire(job.get("entry").textValue());
    // Reading a pipe cannot be interrupted, and the task may be in a loop that never ends.
    Runnable check =
        () -> {
          if (context.isInterrupted()) acquired.kill();
        };
    watch = pool.timer.scheduleWithFixedDelay(check, CANCELLATION_POLL_MS, CANCELLATION_POLL_MS, TimeUnit.MILLISECONDS);
    report(Frame.of("started").with("worker", pool.executor()), false);
    send(order());
  }

  private Frame order() throws Exception {
    var order = Frame.of("task").with("task", identity).with("job", job).withBlob(work.plan()).withBlob(task.splits);
    int[] held = process.snapshots.stream().mapToInt(id -> id).toArray();
    var dropped = new ArrayList<Integer>();
    for (int id : (int[]) pool.context.ask(held)) {
      if (work.snapshots().stream().noneMatch(snapshot -> snapshot.id == id)) dropped.add(id);
    }
    dropped.forEach(process.snapshots::remove);
    var added = new ArrayList<Map<String, Object>>();
    for (Snapshot snapshot : work.snapshots()) {
      if (!process.snapshots.add(snapshot.id)) continue;
      added.add(Map.of("id", snapshot.id, "needs", snapshot.needs));
      order.withBlob(snapshot.bytes());
    }
    order.with("dropped", dropped).with("added", added);
    return order.with("spool", spool.file.toString()).with("ranges", spool.ranges);
  }

  @Override
  public boolean hasNext() {
    try {
      while (next == null && process != null) handle(receive());
      return next != null;
    } catch (Exception failure) {
      throw unchanged(failure);
    }
  }

  @Override
  public Block next() {
    if (!hasNext()) throw new NoSuchElementException();
    Block block = next;
    next = null;
    return block;
  }

  private void handle(Frame frame) throws Exception {
    switch (frame.text("type")) {
      case "ready" -> process.started = true;
      case "block" -> next = new Block(frame.number("bucket"), task.partition, written++, frame.blobs().get(0));
      case "file" -> send(files.serve(frame));
      case "succeeded", "threw", "fault" -> end(frame);
      default -> report(frame, ++reported % MAX_UNCONFIRMED == 0);
    }
  }

  /** The driver hears how the attempt went before Spark does. */
  private void end(Frame ending) throws Exception {
    close(!ending.get("fatal").asBoolean());
    context.killTaskIfInterrupted();
    report(ending, true);
    if (ending.text("type").equals("succeeded")) return;
    throw new IllegalStateException("rddc attempt " + context.taskAttemptId() + " failed: " + ending.text("message"));
  }

  private void send(Frame frame) {
    try {
      process.send(frame);
    } catch (IOException broken) {
      // The next read finds out why.
    }
  }

  private Frame receive() throws InterruptedException {
    try {
      return process.receive();
    } catch (IOException broken) {
      String where = pool.executor();
      String how = process.obituary();
      var fault = Frame.of("fault").with("fatal", true).with("retry", true);
      if (process.started) {
        String advice = "If the system killed it, give executors more memory overhead, or lower spark.rddc.taskMemory.";
        String message = "Node ended on " + where + ", with " + how + ". " + advice;
        return fault.with("code", "worker-lost").with("message", message);
      }
      String advice = "Install Node 20.19 or later on every machine, or name or ship it with spark.rddc.node.";
      String message = "Cannot start \"" + process.node + "\" on " + where + ": " + how + ". " + advice;
      return fault.with("code", "node-unavailable").with("message", message);
    }
  }

  private void report(Frame frame, boolean confirm) throws Exception {
    frame.with("job", job.get("id")).with("task", identity).with("attemptId", context.taskAttemptId());
    if (confirm) pool.context.ask(frame.toBytes());
    else pool.context.send(frame.toBytes());
  }

  private void close(boolean reusable) {
    spool.delete();
    files.closeAll();
    if (process == null) return;
    watch.cancel(false);
    if (reusable && !context.isInterrupted()) pool.release(process);
    else process.kill();
    process = null;
  }

  /** Spark tells a failed fetch by its class, which is a checked exception, so nothing may be wrapped. */
  @SuppressWarnings("unchecked")
  private static <T extends Exception> RuntimeException unchanged(Exception failure) throws T {
    throw (T) failure;
  }
}
