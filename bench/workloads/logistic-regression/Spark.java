import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

class Spark {
  static List<?> run(JavaSparkContext sc, String[] paths) {
    // An example is its label, and then its features.
    JavaRDD<double[]> examples = sc.textFile(paths[0])
        .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
        .cache();
    long count = examples.count();
    double[] weights = new double[10];
    for (int iteration = 0; iteration < 10; iteration++) {
      double[] gradient = examples.aggregate(
          new double[weights.length],
          (sum, example) -> {
            double margin = 0;
            for (int i = 0; i < weights.length; i++) margin += weights[i] * example[i + 1];
            double error = 1 / (1 + Math.exp(-margin)) - example[0];
            for (int i = 0; i < weights.length; i++) sum[i] += error * example[i + 1];
            return sum;
          },
          (a, b) -> {
            for (int i = 0; i < a.length; i++) a[i] += b[i];
            return a;
          });
      for (int i = 0; i < weights.length; i++) weights[i] -= gradient[i] / count;
    }
    examples.unpersist();
    return List.of(weights);
  }
}
