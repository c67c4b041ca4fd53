import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

class Spark {
  static List<?> run(JavaSparkContext sc, String[] paths) {
    return sc.textFile(paths[0])
        .map(line -> line.split("\\|"))
        .filter(f -> f[10].compareTo("1998-09-02") <= 0)
        .mapToPair(f -> {
          double price = Double.parseDouble(f[5]);
          double discount = Double.parseDouble(f[6]);
          double discounted = price * (1 - discount);
          double charge = discounted * (1 + Double.parseDouble(f[7]));
          double[] measures = {Double.parseDouble(f[4]), price, discounted, charge, discount, 1};
          return new Tuple2<>(new Tuple2<>(f[8], f[9]), measures);
        })
        .reduceByKey((a, b) -> {
          for (int i = 0; i < a.length; i++) a[i] += b[i];
          return a;
        })
        .collect()
        .stream()
        .map(group -> {
          double[] s = group._2;
          return List.of(group._1._1, group._1._2, s[0], s[1], s[2], s[3], s[0] / s[5], s[1] / s[5], s[4] / s[5], s[5]);
        })
        .toList();
  }
}
