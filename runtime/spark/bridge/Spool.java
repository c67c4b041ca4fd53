package rddc;

import static scala.jdk.javaapi.CollectionConverters.asJava;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.TaskContext;

/**
 * A task's input, put in a file before the task starts. So Node can read it in order and more than once, and a parent
 * that has to be computed is done with its Node process before the task needs one.
 */
final class Spool {
  record Range(long rank, long offset, int length) {}

  final Path file;
  /** For each leaf, its blocks' offsets and lengths, in the order in which they are to be read. */
  final Map<String, List<long[]>> ranges = new HashMap<>();
  private long size;

  Spool(Path folder) throws IOException {
    file = Files.createTempFile(folder, "rddc-", ".input");
  }

  void fill(StageRdd.Work work, StageRdd.Task task, TaskContext context) throws IOException {
    try (var output = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
      for (StageRdd.Input input : task.inputs) {
        Iterator<Block> blocks =
            input.partition() == null
                ? input.literal().stream().map(bytes -> new Block(0, 0, 0, bytes)).iterator()
                : asJava(work.parents().get(input.parent()).iterator(input.partition(), context));
        ranges.put(input.leaf(), append(blocks, output));
      }
    }
  }

  void delete() {
    file.toFile().delete();
  }

  private List<long[]> append(Iterator<Block> blocks, OutputStream output) throws IOException {
    var written = new ArrayList<Range>();
    while (blocks.hasNext()) {
      Block block = blocks.next();
      output.write(block.bytes);
      written.add(new Range(block.rank, size, block.bytes.length));
      size += block.bytes.length;
    }
    written.sort(Comparator.comparingLong(Range::rank));
    return written.stream().map(range -> new long[] {range.offset(), range.length()}).toList();
  }
}
