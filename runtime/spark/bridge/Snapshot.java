package rddc;

import java.io.Serializable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** A closure's captures, or a broadcast value. A small one travels with its stage, a large one by itself. */
final class Snapshot implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MAX_INLINE_BYTES = 64 * 1024;

  final int id;
  final int[] needs;
  private final byte[] inline;
  private final Broadcast<byte[]> broadcast;

  Snapshot(JavaSparkContext spark, Frame definition) {
    byte[] bytes = definition.blobs().get(0);
    id = definition.number("snapshot");
    needs = Frame.JSON.convertValue(definition.get("needs"), int[].class);
    inline = bytes.length <= MAX_INLINE_BYTES ? bytes : null;
    broadcast = inline == null ? spark.broadcast(bytes) : null;
  }

  byte[] bytes() {
    return inline != null ? inline : broadcast.value();
  }

  /** Spark drops the driver's copy once no stage refers to it. */
  void release() {
    if (broadcast != null) broadcast.unpersist(false);
  }
}
