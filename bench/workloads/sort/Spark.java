import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

class Spark {
  static List<?> run(JavaSparkContext sc, String[] paths) {
    sc.textFile(paths[0])
        .mapToPair(line -> new Tuple2<>(Long.parseLong(line, 0, line.indexOf(','), 10), line))
        .sortByKey(true, sc.defaultParallelism())
        .values()
        .saveAsTextFile(paths[1]);
    return List.of();
  }
}
