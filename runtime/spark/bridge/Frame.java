package rddc;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A message to or from Node: a JSON header, then bytes that the bridge does not look into. See frames.ts. */
record Frame(ObjectNode header, List<byte[]> blobs) {
  static final ObjectMapper JSON = new ObjectMapper();

  static Frame of(String type) {
    return new Frame(JSON.createObjectNode().put("type", type), new ArrayList<>());
  }

  static Frame read(DataInputStream input) throws IOException {
    var parts = new ArrayList<byte[]>();
    for (int count = input.readInt(); count > 0; count--) {
      var part = new byte[input.readInt()];
      input.readFully(part);
      parts.add(part);
    }
    return new Frame((ObjectNode) JSON.readTree(parts.remove(0)), parts);
  }

  Frame with(String name, Object value) {
    header.set(name, JSON.valueToTree(value));
    return this;
  }

  Frame withBlob(byte[] blob) {
    blobs.add(blob);
    return this;
  }

  JsonNode get(String name) {
    return header.path(name);
  }

  String text(String name) {
    return get(name).textValue();
  }

  int number(String name) {
    return get(name).intValue();
  }

  void write(DataOutputStream output) throws IOException {
    var parts = new ArrayList<>(blobs);
    parts.add(0, JSON.writeValueAsBytes(header));
    output.writeInt(parts.size());
    for (byte[] part : parts) {
      output.writeInt(part.length);
      output.write(part);
    }
    output.flush();
  }

  byte[] toBytes() throws IOException {
    var bytes = new ByteArrayOutputStream();
    write(new DataOutputStream(bytes));
    return bytes.toByteArray();
  }

  /** The reply to a request, or to one that threw. */
  static Frame replyTo(Frame request, Work work) {
    var reply = of("reply").with("id", request.get("id").asLong());
    try {
      work.fill(reply);
    } catch (Throwable failure) {
      reply.with("error", describe(failure));
    }
    return reply;
  }

  interface Work {
    void fill(Frame reply) throws Exception;
  }

  /** The first line of each cause. Spark puts whole stacks in its messages. */
  private static String describe(Throwable failure) {
    String line = failure.toString().lines().findFirst().orElse("");
    String cause = failure.getCause() == null ? "" : describe(failure.getCause());
    return line.contains(cause) ? line : line + " Caused by " + cause;
  }
}
