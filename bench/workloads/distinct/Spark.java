import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;

class Spark {
  static List<?> run(JavaSparkContext sc, String[] paths) {
    return List.of(List.of(sc.textFile(paths[0]).distinct(sc.defaultParallelism()).count()));
  }
}
