package rddc;

import java.io.Serializable;
import scala.reflect.ClassTag;

/** What Spark sees as one element. Not a record, which Kryo cannot write. */
final class Block implements Serializable {
  private static final long serialVersionUID = 1;
  static final ClassTag<Block> TAG = tagOf(Block.class);

  /** Its partition after a shuffle. */
  final int bucket;
  /** The partition that wrote it, and its place among that one's blocks. A shuffle delivers them in any order. */
  final long rank;
  final byte[] bytes;

  Block(int bucket, int writer, int sequence, byte[] bytes) {
    this.bucket = bucket;
    this.rank = (long) writer << 32 | sequence;
    this.bytes = bytes;
  }

  static <T> ClassTag<T> tagOf(Class<T> type) {
    return scala.reflect.ClassTag$.MODULE$.apply(type);
  }
}
