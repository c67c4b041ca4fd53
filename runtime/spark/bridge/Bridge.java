package rddc;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The Spark driver. It carries out the Node driver's requests, which come on stdin, and ends when that closes. The
 * requests are listed in protocol.ts.
 */
public final class Bridge {
  private static final int FILE_THREADS = 16;

  private final DataOutputStream events;
  /** Requests are carried out in order. What may take long is then handed to other threads. */
  private final ExecutorService requests = Executors.newSingleThreadExecutor();
  private final ExecutorService jobs = Executors.newCachedThreadPool();
  private final ExecutorService fileWork = Executors.newFixedThreadPool(FILE_THREADS);
  /** A busy Node driver must not hold up Spark's scheduler. */
  private final ExecutorService sender = Executors.newSingleThreadExecutor();
  private JavaSparkContext spark;
  private HadoopFiles files;
  private volatile Stages stages;

  private Bridge(DataOutputStream events) {
    this.events = events;
  }

  /** The argument is the named pipe for replies and events. Anything may write to stdout. */
  public static void main(String[] arguments) {
    try {
      var bridge = new Bridge(writerTo(arguments[0]));
      var input = new DataInputStream(System.in);
      while (true) {
        Frame request = Frame.read(input);
        bridge.requests.execute(() -> bridge.dispatch(request));
      }
    } catch (IOException closed) {
      // Spark's shutdown hook stops the context.
      System.exit(0);
    }
  }

  private void dispatch(Frame request) {
    switch (request.text("type")) {
      case "run" -> run(request);
      case "file" -> fileWork.execute(() -> send(files.serve(request)));
      case "open-input" -> jobs.execute(() -> send(Frame.replyTo(request, reply -> openInput(request, reply))));
      default -> send(Frame.replyTo(request, reply -> carryOut(request)));
    }
  }

  private void carryOut(Frame request) throws IOException {
    switch (request.text("type")) {
      case "start" -> start(request);
      case "ship" -> spark.sc().addArchive(request.text("uri"));
      case "snapshot" -> stages.addSnapshot(request);
      case "stage" -> stages.define(request);
      case "cancel" -> spark.sc().cancelJobGroupAndFutureJobs(groupOf(request));
      case "release-stage" -> stages.release(request.text("name"));
      case "release-snapshot" -> stages.releaseSnapshot(request.number("snapshot"));
      default -> throw new IllegalArgumentException("There is no request " + request.text("type"));
    }
  }

  private void start(Frame request) throws IOException {
    var conf = new SparkConf();
    request.get("settings").fields().forEachRemaining(entry -> conf.set(entry.getKey(), entry.getValue().asText()));
    request.get("defaults").fields().forEachRemaining(
        entry -> conf.setIfMissing(entry.getKey(), entry.getValue().asText()));
    String plugins = conf.get("spark.plugins", "");
    conf.set("spark.plugins", (plugins.isEmpty() ? "" : plugins + ",") + Link.class.getName());
    Link.bridge = this;
    spark = new JavaSparkContext(conf);
    stages = new Stages(spark);
    files = new HadoopFiles(spark::hadoopConfiguration);

    var questions = new DataInputStream(new BufferedInputStream(new FileInputStream(open(request.text("questions")))));
    var answers = writerTo(request.text("answers"));
    jobs.submit(
        () -> {
          // What Node asks synchronously.
          while (true) files.serve(Frame.read(questions)).write(answers);
        });
  }

  private void openInput(Frame request, Frame reply) throws Exception {
    spark.setCallSite(request.text("site"));
    var input = HadoopFormats.read(spark, request.get("options"));
    reply.with("value", input.getNumPartitions());
    stages.addSource(request.text("name"), input);
  }

  /** The stage is made at once, before any later request can release what it reads. */
  private void run(Frame request) {
    var rdd = CompletableFuture.supplyAsync(() -> stages.define(request), Runnable::run);
    jobs.execute(() -> send(Frame.replyTo(request, reply -> runJob(request, rdd.join()))));
  }

  private void runJob(Frame request, StageRdd rdd) throws Exception {
    int job = request.number("job");
    spark.setJobGroup(groupOf(request), request.text("label"));
    spark.setCallSite(request.text("site"));
    spark.setLocalProperty(NodeTask.JOB, request.get("forTasks").toString());
    if (request.get("hadoopOutput").isObject()) HadoopFormats.write(spark, rdd, request.get("hadoopOutput"));
    else stages.collect(rdd, result -> send(result.with("job", job)));
  }

  /** What an executor sent through its `Link`: a frame for the Node driver, or the snapshots that a process holds. */
  Object receive(Object message) {
    if (message instanceof int[] held) return stages.releasedAmong(held);
    enqueue(() -> events.write((byte[]) message));
    return null;
  }

  private void send(Frame frame) {
    enqueue(() -> frame.write(events));
  }

  private interface Writing {
    void run() throws IOException;
  }

  private void enqueue(Writing writing) {
    sender.execute(
        () -> {
          try {
            writing.run();
            events.flush();
          } catch (IOException failure) {
            throw new UncheckedIOException(failure);
          }
        });
  }

  private static String groupOf(Frame request) {
    return "rddc-" + request.number("job");
  }

  private static DataOutputStream writerTo(String pipe) throws IOException {
    return new DataOutputStream(new BufferedOutputStream(new FileOutputStream(open(pipe))));
  }

  /** Opened for both reading and writing, a named pipe does not wait for its other end. */
  private static FileDescriptor open(String pipe) throws IOException {
    return new RandomAccessFile(pipe, "rw").getFD();
  }
}
