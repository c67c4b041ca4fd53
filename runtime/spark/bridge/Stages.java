package rddc;

import static scala.jdk.javaapi.CollectionConverters.asJava;
import static scala.jdk.javaapi.CollectionConverters.asScala;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.SerializableConfiguration;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/** The RDDs and broadcasts that stand for what the Node driver has defined. */
final class Stages {
  private final JavaSparkContext spark;
  private final Broadcast<SerializableConfiguration> hadoop;
  private final Map<Integer, Snapshot> snapshots = new ConcurrentHashMap<>();
  /** What a task can read, by name: a shuffle's output, a persisted stage, or a Hadoop input. */
  private final Map<String, RDD<Block>> sources = new ConcurrentHashMap<>();

  Stages(JavaSparkContext spark) {
    this.spark = spark;
    hadoop = spark.broadcast(new SerializableConfiguration(spark.hadoopConfiguration()));
  }

  void addSnapshot(Frame definition) {
    var snapshot = new Snapshot(spark, definition);
    snapshots.put(snapshot.id, snapshot);
  }

  void releaseSnapshot(int id) {
    Snapshot snapshot = snapshots.remove(id);
    if (snapshot != null) snapshot.release();
  }

  int[] releasedAmong(int[] ids) {
    return Arrays.stream(ids).filter(id -> !snapshots.containsKey(id)).toArray();
  }

  void addSource(String name, RDD<Block> source) {
    sources.put(name, source);
  }

  /** Spark deletes a shuffle's files once no RDD refers to it. */
  void release(String name) {
    RDD<Block> source = sources.remove(name);
    if (source instanceof StageRdd) source.unpersist(true);
  }

  /** Makes a stage's RDD, and keeps it if the stage is a shuffle or is persisted. */
  StageRdd define(Frame stage) {
    Iterator<byte[]> blobs = stage.blobs().iterator();
    var needed = new ArrayList<Snapshot>();
    for (JsonNode id : stage.get("snapshots")) needed.add(snapshots.get(id.intValue()));
    var parents = new ArrayList<RDD<Block>>();
    var work = new StageRdd.Work(stage.number("stage"), blobs.next(), needed, parents, hadoop);
    List<StageRdd.Task> tasks = tasksOf(stage.get("tasks"), blobs, parents);

    String name = stage.text("name");
    if (sources.get(name) instanceof StageRdd existing) {
      existing.redefine(work, tasks);
      return existing;
    }
    spark.setCallSite(stage.text("site"));
    var rdd = new StageRdd(spark.sc(), work, tasks);
    rdd.setName(stage.text("label"));
    if (stage.text("level") != null) addSource(name, rdd.persist(StorageLevel.fromString(stage.text("level"))));
    if (stage.number("buckets") > 0) {
      // An Integer's hash is itself.
      var partitioner = new HashPartitioner(stage.number("buckets"));
      addSource(name, rdd.toJavaRDD().keyBy(block -> block.bucket).partitionBy(partitioner).values().rdd());
    }
    return rdd;
  }

  /** Adds to `parents` each source that a task reads. */
  private List<StageRdd.Task> tasksOf(JsonNode definitions, Iterator<byte[]> blobs, List<RDD<Block>> parents) {
    var positions = new HashMap<String, Integer>();
    var tasks = new ArrayList<StageRdd.Task>();
    for (JsonNode task : definitions) {
      byte[] splits = blobs.next();
      var inputs = new ArrayList<StageRdd.Input>();
      for (JsonNode input : task.get("inputs")) {
        String leaf = input.get("leaf").textValue();
        if (input.has("source")) {
          String source = input.get("source").textValue();
          if (positions.putIfAbsent(source, parents.size()) == null) parents.add(sources.get(source));
          int parent = positions.get(source);
          var partition = parents.get(parent).partitions()[input.get("partition").intValue()];
          inputs.add(new StageRdd.Input(leaf, parent, partition, List.of()));
        } else {
          var literal = IntStream.range(0, input.get("blocks").intValue()).mapToObj(at -> blobs.next()).toList();
          inputs.add(new StageRdd.Input(leaf, -1, null, literal));
        }
      }
      tasks.add(new StageRdd.Task(tasks.size(), task.get("partition").intValue(), splits, inputs));
    }
    return tasks;
  }

  /** Runs a result stage, and hands over each task's blocks as they arrive. */
  void collect(StageRdd rdd, Consumer<Frame> onResult) {
    List<Object> all = IntStream.range(0, rdd.getNumPartitions()).<Object>mapToObj(index -> index).toList();
    scala.Function2<Object, byte[][], BoxedUnit> handler =
        (index, blocks) -> {
          var result = Frame.of("result").with("partition", ((StageRdd.Task) rdd.partitions()[(int) index]).partition);
          result.blobs().addAll(Arrays.asList(blocks));
          onResult.accept(result);
          return BoxedUnit.UNIT;
        };
    spark.sc().runJob(rdd, new Gather(), asScala(all).toSeq(), handler, Block.tagOf(byte[][].class));
  }

  private static final class Gather extends AbstractFunction2<TaskContext, scala.collection.Iterator<Block>, byte[][]>
      implements Serializable {
    private static final long serialVersionUID = 1;

    @Override
    public byte[][] apply(TaskContext context, scala.collection.Iterator<Block> blocks) {
      var gathered = new ArrayList<byte[]>();
      asJava(blocks).forEachRemaining(block -> gathered.add(block.bytes));
      return gathered.toArray(new byte[0][]);
    }
  }
}
