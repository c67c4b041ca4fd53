import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;

class Spark {
  static List<?> run(JavaSparkContext sc, String[] paths) {
    double revenue = sc.textFile(paths[0])
        .map(line -> line.split("\\|"))
        .filter(f -> {
          if (f[10].compareTo("1994-01-01") < 0 || f[10].compareTo("1995-01-01") >= 0) return false;
          double discount = Double.parseDouble(f[6]);
          return discount >= 0.05 && discount <= 0.07 && Double.parseDouble(f[4]) < 24;
        })
        .mapToDouble(f -> Double.parseDouble(f[5]) * Double.parseDouble(f[6]))
        .sum();
    return List.of(List.of(revenue));
  }
}
