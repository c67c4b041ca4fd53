package rddc;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.Job;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.python.Converter;
import org.apache.spark.rdd.RDD;
import scala.Tuple2;

/** InputFormats and OutputFormats of either Hadoop API, through Spark's own support for them. */
@SuppressWarnings({"rawtypes", "unchecked"}) // The classes are known only by name.
final class HadoopFormats {
  private static final int BLOCK_BYTES = 512 * 1024;

  private HadoopFormats() {}

  static RDD<Block> read(JavaSparkContext spark, JsonNode options) throws Exception {
    JobConf conf = confOf(spark, options);
    Class format = classOf(options, "inputFormat");
    Class key = classOf(options, "keyClass");
    Class value = classOf(options, "valueClass");
    JavaPairRDD<Object, Object> pairs =
        org.apache.hadoop.mapred.InputFormat.class.isAssignableFrom(format)
            ? spark.hadoopRDD(conf, format, key, value)
            : spark.newAPIHadoopRDD(conf, format, key, value);
    Converter keys = converterOf(options, "keyConverter");
    Converter values = converterOf(options, "valueConverter");
    return pairs.<Block>mapPartitions(records -> encode(records, keys, values)).rdd();
  }

  static void write(JavaSparkContext spark, StageRdd rdd, JsonNode options) throws Exception {
    JobConf conf = confOf(spark, options);
    Class format = classOf(options, "outputFormat");
    Class key = classOf(options, "keyClass");
    Class value = classOf(options, "valueClass");
    conf.setOutputKeyClass(key);
    conf.setOutputValueClass(value);
    Converter keys = converterOf(options, "keyConverter");
    Converter values = converterOf(options, "valueConverter");
    JavaPairRDD<Object, Object> pairs =
        rdd.toJavaRDD()
            .flatMapToPair(
                block -> {
                  var input = new DataInputStream(new ByteArrayInputStream(block.bytes));
                  List<Tuple2<Object, Object>> records = new ArrayList<>();
                  while (input.available() > 0) {
                    records.add(new Tuple2<>(decode(input, keys, key), decode(input, values, value)));
                  }
                  return records.iterator();
                });
    if (org.apache.hadoop.mapred.OutputFormat.class.isAssignableFrom(format)) {
      conf.setOutputFormat(format);
      pairs.saveAsHadoopDataset(conf);
    } else {
      Job job = Job.getInstance(conf);
      job.setOutputFormatClass(format);
      pairs.saveAsNewAPIHadoopDataset(job.getConfiguration());
    }
  }

  /** A reader uses the same objects for every record, so each is encoded before the next is asked for. */
  private static Iterator<Block> encode(Iterator<Tuple2<Object, Object>> records, Converter keys, Converter values) {
    return new Iterator<>() {
      private int written;

      @Override
      public boolean hasNext() {
        return records.hasNext();
      }

      @Override
      public Block next() {
        var bytes = new ByteArrayOutputStream();
        try (var output = new DataOutputStream(bytes)) {
          do {
            Tuple2<Object, Object> record = records.next();
            Values.write(output, keys == null ? record._1() : keys.convert(record._1()));
            Values.write(output, values == null ? record._2() : values.convert(record._2()));
          } while (output.size() < BLOCK_BYTES && records.hasNext());
        } catch (IOException failure) {
          throw new UncheckedIOException(failure);
        }
        return new Block(0, 0, written++, bytes.toByteArray());
      }
    };
  }

  private static Object decode(DataInputStream input, Converter converter, Class<?> type) throws IOException {
    Object value = Values.read(input);
    return converter == null ? Values.convert(value, type) : converter.convert(value);
  }

  private static JobConf confOf(JavaSparkContext spark, JsonNode options) {
    var conf = new JobConf(spark.hadoopConfiguration());
    options.path("conf").fields().forEachRemaining(entry -> conf.set(entry.getKey(), entry.getValue().asText()));
    return conf;
  }

  private static Class classOf(JsonNode options, String option) throws ClassNotFoundException {
    return Class.forName(options.get(option).textValue(), true, Thread.currentThread().getContextClassLoader());
  }

  private static Converter converterOf(JsonNode options, String option) throws ReflectiveOperationException {
    return options.has(option) ? (Converter) classOf(options, option).getConstructor().newInstance() : null;
  }
}
