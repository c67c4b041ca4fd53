package rddc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.hadoop.io.ArrayWritable;
import org.apache.hadoop.io.BooleanWritable;
import org.apache.hadoop.io.ByteWritable;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.DataOutputBuffer;
import org.apache.hadoop.io.DoubleWritable;
import org.apache.hadoop.io.FloatWritable;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.MapWritable;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.ShortWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.VIntWritable;
import org.apache.hadoop.io.VLongWritable;
import org.apache.hadoop.io.Writable;

/** The keys and values of Hadoop's formats, in the tagged form that executor/records.ts reads and writes. */
final class Values {
  private Values() {}

  static void write(DataOutputStream output, Object given) throws IOException {
    Object value = given instanceof Writable writable ? unwrap(writable) : given;
    if (value == null) output.write('0');
    else if (value instanceof Boolean truth) output.write(truth ? 'T' : 'F');
    else if (value instanceof CharSequence text) writeBytes(output, 'S', text.toString().getBytes(UTF_8));
    else if (value instanceof byte[] bytes) writeBytes(output, 'B', bytes);
    else if (value instanceof Long whole) {
      output.write('L');
      output.writeLong(whole);
    } else if (value instanceof Double || value instanceof Float || isSmallInteger(value)) {
      output.write('D');
      output.writeDouble(((Number) value).doubleValue());
    } else if (value instanceof Map<?, ?> map) {
      output.write('M');
      output.writeInt(map.size());
      for (var entry : map.entrySet()) {
        write(output, entry.getKey());
        write(output, entry.getValue());
      }
    } else if (value instanceof Collection<?> items) {
      output.write('A');
      output.writeInt(items.size());
      for (Object item : items) write(output, item);
    } else if (value instanceof Object[] items) write(output, Arrays.asList(items));
    else throw new IOException(value.getClass() + " has no JavaScript form. Name a keyConverter or valueConverter.");
  }

  static Object read(DataInputStream input) throws IOException {
    int tag = input.readByte();
    return switch (tag) {
      case '0' -> null;
      case 'T', 'F' -> tag == 'T';
      case 'D' -> input.readDouble();
      case 'L' -> input.readLong();
      case 'S' -> new String(input.readNBytes(input.readInt()), UTF_8);
      case 'B' -> input.readNBytes(input.readInt());
      case 'M' -> {
        var map = new LinkedHashMap<Object, Object>();
        for (int count = input.readInt(); count > 0; count--) map.put(read(input), read(input));
        yield map;
      }
      case 'A' -> {
        var items = new ArrayList<Object>();
        for (int count = input.readInt(); count > 0; count--) items.add(read(input));
        yield items;
      }
      default -> throw new IOException("There is no tag " + tag);
    };
  }

  /** `value`, from `read`, as an instance of `type`. An integer must fit exactly. */
  static Object convert(Object value, Class<?> type) throws IOException {
    if (value instanceof Number number) {
      if (type == DoubleWritable.class) return new DoubleWritable(number.doubleValue());
      if (type == FloatWritable.class) return new FloatWritable(number.floatValue());
      long whole = number.longValue();
      if (number instanceof Long || (Math.abs(number.doubleValue()) < 0x1p63 && whole == number.doubleValue())) {
        if (type == LongWritable.class) return new LongWritable(whole);
        if (type == VLongWritable.class) return new VLongWritable(whole);
        if (type == IntWritable.class && whole == (int) whole) return new IntWritable((int) whole);
        if (type == VIntWritable.class && whole == (int) whole) return new VIntWritable((int) whole);
        if (type == ShortWritable.class && whole == (short) whole) return new ShortWritable((short) whole);
        if (type == ByteWritable.class && whole == (byte) whole) return new ByteWritable((byte) whole);
      }
    }
    Object converted = Writable.class.isAssignableFrom(type) ? wrap(value) : value;
    if (type.isInstance(converted)) return converted;
    throw new IOException("Cannot save " + value + " as " + type.getName() + ". Change it, or name a converter.");
  }

  private static Writable wrap(Object value) {
    if (value == null) return NullWritable.get();
    if (value instanceof Boolean truth) return new BooleanWritable(truth);
    if (value instanceof Double number) return new DoubleWritable(number);
    if (value instanceof Long whole) return new LongWritable(whole);
    if (value instanceof String text) return new Text(text);
    if (value instanceof byte[] bytes) return new BytesWritable(bytes);
    if (value instanceof Map<?, ?> map) {
      var writable = new MapWritable();
      map.forEach((key, item) -> writable.put(wrap(key), wrap(item)));
      return writable;
    }
    Writable[] items = ((Collection<?>) value).stream().map(Values::wrap).toArray(Writable[]::new);
    return new ArrayWritable(items.length > 0 ? items[0].getClass() : Text.class, items);
  }

  /** As in `sequenceFile`, a Writable of any other class gives its bytes. */
  private static Object unwrap(Writable writable) throws IOException {
    if (writable instanceof NullWritable) return null;
    if (writable instanceof Text) return writable.toString();
    if (writable instanceof BooleanWritable truth) return truth.get();
    if (writable instanceof ByteWritable number) return number.get();
    if (writable instanceof ShortWritable number) return number.get();
    if (writable instanceof IntWritable number) return number.get();
    if (writable instanceof VIntWritable number) return number.get();
    if (writable instanceof LongWritable number) return number.get();
    if (writable instanceof VLongWritable number) return number.get();
    if (writable instanceof FloatWritable number) return number.get();
    if (writable instanceof DoubleWritable number) return number.get();
    if (writable instanceof BytesWritable bytes) return bytes.copyBytes();
    if (writable instanceof ArrayWritable items) return items.get();
    if (writable instanceof Map) return writable;
    var buffer = new DataOutputBuffer();
    writable.write(buffer);
    return Arrays.copyOf(buffer.getData(), buffer.getLength());
  }

  private static boolean isSmallInteger(Object value) {
    return value instanceof Integer || value instanceof Short || value instanceof Byte;
  }

  private static void writeBytes(DataOutputStream output, char tag, byte[] bytes) throws IOException {
    output.write(tag);
    output.writeInt(bytes.length);
    output.write(bytes);
  }
}
