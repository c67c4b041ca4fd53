import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

class Spark {
  static List<?> run(JavaSparkContext sc, String[] paths) {
    return sc.textFile(paths[0])
        .flatMap(line -> Arrays.asList(line.split(" ")).iterator())
        .filter(word -> !word.isEmpty())
        .mapToPair(word -> new Tuple2<>(word, 1))
        .reduceByKey(Integer::sum)
        .top(10, (Comparator<Tuple2<String, Integer>> & Serializable) (a, b) -> a._2 - b._2)
        .stream()
        .map(pair -> List.of(pair._1, pair._2))
        .toList();
  }
}
