package rddc;

import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.io.IOUtils;

/** Hadoop's file systems, for Node's readers and writers, with the connectors and credentials of this JVM. */
final class HadoopFiles {
  private final Supplier<Configuration> conf;
  private final Map<Integer, Closeable> streams = new ConcurrentHashMap<>();
  private final AtomicInteger nextHandle = new AtomicInteger();

  HadoopFiles(Supplier<Configuration> conf) {
    this.conf = conf;
  }

  Frame serve(Frame request) {
    return Frame.replyTo(
        request,
        reply -> {
          try {
            if (request.text("path") == null) useStream(request, reply);
            else reply.with("value", usePath(request));
          } catch (FileNotFoundException absent) {
            reply.with("absent", true);
            throw absent;
          }
        });
  }

  void closeAll() {
    streams.values().forEach(IOUtils::closeStream);
    streams.clear();
  }

  private Object usePath(Frame request) throws IOException {
    var path = new Path(request.text("path"));
    FileSystem system = path.getFileSystem(conf.get());
    return switch (request.text("action")) {
      case "open" -> Map.of("size", system.getFileStatus(path).getLen(), "handle", keep(system.open(path)));
      case "create" -> keep(system.create(path, true));
      case "qualify" -> system.makeQualified(path).toString();
      case "status" -> {
        FileStatus status = system.getFileStatus(path);
        yield Map.of("kind", status.isDirectory() ? "folder" : "file", "size", status.getLen());
      }
      case "list" -> Arrays.stream(system.listStatus(path)).map(status -> status.getPath().getName()).toList();
      case "glob" -> {
        FileStatus[] matches = system.globStatus(path);
        yield matches == null ? null : Arrays.stream(matches).map(status -> status.getPath().toString()).toList();
      }
      case "make-folder" -> confirm(system.mkdirs(path));
      case "rename" -> confirm(system.rename(new Path(request.text("from")), path));
      case "remove" -> confirm(system.delete(path, true) || !system.exists(path));
      case "touch" -> {
        system.create(path, true).close();
        yield null;
      }
      default -> throw new IllegalArgumentException("There is no action " + request.text("action"));
    };
  }

  private void useStream(Frame request, Frame reply) throws IOException {
    int handle = request.number("handle");
    switch (request.text("action")) {
      case "read" -> {
        var stream = (FSDataInputStream) streams.get(handle);
        var bytes = new byte[request.number("length")];
        // Unlike a positioned read, this goes on with the same connection where reads follow one another.
        stream.seek(request.get("position").longValue());
        stream.readFully(bytes);
        reply.withBlob(bytes);
      }
      case "write" -> ((FSDataOutputStream) streams.get(handle)).write(request.blobs().get(0));
      case "sync" -> {
        // An object store has no such step: its file is durable once it is closed.
        var stream = (FSDataOutputStream) streams.get(handle);
        if (stream.hasCapability(StreamCapabilities.HSYNC)) stream.hsync();
      }
      case "close" -> {
        Closeable stream = streams.remove(handle);
        if (stream != null) stream.close();
      }
      default -> throw new IllegalArgumentException("There is no action " + request.text("action"));
    }
  }

  private int keep(Closeable stream) {
    int handle = nextHandle.incrementAndGet();
    streams.put(handle, stream);
    return handle;
  }

  private static boolean confirm(boolean done) throws IOException {
    if (!done) throw new IOException("the file system refused");
    return true;
  }
}
