import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

class Spark {
  static List<?> run(JavaSparkContext sc, String[] paths) {
    return sc.textFile(paths[0])
        .mapToPair(line -> {
          int semicolon = line.indexOf(';');
          double value = Double.parseDouble(line.substring(semicolon + 1));
          return new Tuple2<>(line.substring(0, semicolon), new double[] {value, value, value, 1});
        })
        .reduceByKey((a, b) -> {
          a[0] = Math.min(a[0], b[0]);
          a[1] = Math.max(a[1], b[1]);
          a[2] += b[2];
          a[3] += b[3];
          return a;
        })
        .collect()
        .stream()
        .map(station -> List.of(station._1, station._2[0], station._2[2] / station._2[3], station._2[1]))
        .toList();
  }
}
