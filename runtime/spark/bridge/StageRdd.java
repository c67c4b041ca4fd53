package rddc;

import static scala.jdk.javaapi.CollectionConverters.asScala;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.Dependency;
import org.apache.spark.NarrowDependency;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.apache.spark.util.SerializableConfiguration;
import scala.collection.Iterator;
import scala.collection.immutable.Seq;

/**
 * One of rddc's stages. Each task may read any partitions of any parents, which covers union, zip, coalesce, cartesian
 * and co-partitioned joins alike.
 */
final class StageRdd extends RDD<Block> {
  private static final long serialVersionUID = 1;

  /** What all tasks share. */
  record Work(
      int stage,
      byte[] plan,
      List<Snapshot> snapshots,
      List<RDD<Block>> parents,
      Broadcast<SerializableConfiguration> hadoop)
      implements Serializable {}

  /** A leaf's blocks: a partition of the parent at `parent`, or else `literal`. */
  record Input(String leaf, int parent, Partition partition, List<byte[]> literal) implements Serializable {}

  static final class Task implements Partition {
    private static final long serialVersionUID = 1;

    private final int index;
    /** Differs from the index in a result stage, which has only the partitions that its job asks for. */
    final int partition;
    byte[] splits;
    List<Input> inputs;

    Task(int index, int partition, byte[] splits, List<Input> inputs) {
      this.index = index;
      this.partition = partition;
      this.splits = splits;
      this.inputs = inputs;
    }

    @Override
    public int index() {
      return index;
    }
  }

  private Work work;
  /** Each travels only to the executor that runs it. */
  private final transient List<Task> tasks;

  StageRdd(SparkContext spark, Work work, List<Task> tasks) {
    super(spark, asScala(List.<Dependency<?>>of()).toSeq(), Block.TAG);
    this.work = work;
    this.tasks = tasks;
  }

  /** Cuts the lineage at a local checkpoint. In place, as cached blocks and children refer to these objects. */
  void redefine(Work work, List<Task> replacements) {
    this.work = work;
    for (Task replacement : replacements) {
      Task task = tasks.get(replacement.index());
      task.splits = replacement.splits;
      task.inputs = replacement.inputs;
    }
    clearDependencies();
  }

  @Override
  public Partition[] getPartitions() {
    return tasks.toArray(new Partition[0]);
  }

  @Override
  public Seq<Dependency<?>> getDependencies() {
    List<Reads> reads = work.parents().stream().map(Reads::new).toList();
    for (Task task : tasks) {
      for (Input input : task.inputs) {
        if (input.partition() != null) reads.get(input.parent()).add(task.index(), input.partition().index());
      }
    }
    return asScala(new ArrayList<Dependency<?>>(reads)).toSeq();
  }

  @Override
  public Iterator<Block> compute(Partition task, TaskContext context) {
    return asScala(NodeTask.start(work, (Task) task, context));
  }

  /** Tells the scheduler which cached partitions a task should run beside. */
  private static final class Reads extends NarrowDependency<Block> {
    private static final long serialVersionUID = 1;
    private final transient Map<Integer, List<Object>> byTask = new HashMap<>();

    Reads(RDD<Block> parent) {
      super(parent);
    }

    void add(int task, int partition) {
      byTask.computeIfAbsent(task, absent -> new ArrayList<>()).add(partition);
    }

    @Override
    public Seq<Object> getParents(int task) {
      return asScala(byTask.getOrDefault(task, List.of())).toSeq();
    }
  }
}
