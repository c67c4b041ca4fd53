import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

class Spark {
  static List<?> run(JavaSparkContext sc, String[] paths) {
    JavaPairRDD<Integer, int[]> links = sc.textFile(paths[0])
        .mapToPair(line -> {
          String[] pages = line.split(" ");
          return new Tuple2<>(Integer.parseInt(pages[0]), Integer.parseInt(pages[1]));
        })
        .groupByKey()
        .mapValues(targets -> StreamSupport.stream(targets.spliterator(), false).mapToInt(page -> page).toArray())
        .cache();
    JavaPairRDD<Integer, Double> ranks = links.mapValues(targets -> 1.0);
    for (int iteration = 0; iteration < 10; iteration++) {
      ranks = links.join(ranks)
          .values()
          .flatMapToPair(page -> {
            var shares = new ArrayList<Tuple2<Integer, Double>>(page._1.length);
            for (int target : page._1) shares.add(new Tuple2<>(target, page._2 / page._1.length));
            return shares.iterator();
          })
          .reduceByKey(Double::sum)
          .mapValues(sum -> 0.15 + 0.85 * sum);
    }
    var best = ranks.top(10, (Comparator<Tuple2<Integer, Double>> & Serializable) (a, b) -> a._2.compareTo(b._2));
    links.unpersist();
    return best.stream().map(pair -> List.of(pair._1, pair._2)).toList();
  }
}
