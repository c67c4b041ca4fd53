import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

class Spark {
  static int nearest(double[] point, double[][] centres) {
    int best = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int index = 0; index < centres.length; index++) {
      double distance = 0;
      for (int i = 0; i < point.length; i++) distance += Math.pow(point[i] - centres[index][i], 2);
      if (distance < least) {
        best = index;
        least = distance;
      }
    }
    return best;
  }

  static List<?> run(JavaSparkContext sc, String[] paths) {
    JavaRDD<double[]> points = sc.textFile(paths[0])
        .map(line -> Arrays.stream(line.split(",")).skip(1).mapToDouble(Double::parseDouble).toArray())
        .cache();
    double[][] centres = points.take(8).toArray(double[][]::new);
    int dimensions = centres[0].length;
    for (int iteration = 0; iteration < 10; iteration++) {
      // A cluster is the sum of its points, and then their count.
      var clusters = points.mapToPair(point -> new Tuple2<>(nearest(point, centres), point))
          .aggregateByKey(
              new double[dimensions + 1],
              (sum, point) -> {
                for (int i = 0; i < dimensions; i++) sum[i] += point[i];
                sum[dimensions]++;
                return sum;
              },
              (a, b) -> {
                for (int i = 0; i <= dimensions; i++) a[i] += b[i];
                return a;
              })
          .collect();
      for (var cluster : clusters) {
        centres[cluster._1] = Arrays.stream(cluster._2, 0, dimensions).map(x -> x / cluster._2[dimensions]).toArray();
      }
    }
    points.unpersist();
    return List.of(centres);
  }
}
