import java.util.List;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

class Spark {
  static List<?> run(JavaSparkContext sc, String[] paths) {
    JavaPairRDD<Integer, Double> revenues = sc.textFile(paths[0]).mapToPair(line -> {
      String[] f = line.split("\\|");
      return new Tuple2<>(Integer.parseInt(f[0]), Double.parseDouble(f[5]) * (1 - Double.parseDouble(f[6])));
    });
    JavaPairRDD<Integer, String> priorities = sc.textFile(paths[1]).mapToPair(line -> {
      String[] f = line.split("\\|");
      return new Tuple2<>(Integer.parseInt(f[0]), f[5]);
    });
    return revenues.join(priorities)
        .mapToPair(pair -> pair._2.swap())
        .reduceByKey(Double::sum)
        .collect()
        .stream()
        .map(pair -> List.of(pair._1, pair._2))
        .toList();
  }
}
