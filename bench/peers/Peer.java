import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;

/** Java's side of the protocol in harness/peer-process.js. It is compiled with one workload's class Spark. */
public class Peer {
  public static void main(String[] args) throws IOException {
    var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    var output = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    var json = new ObjectMapper();
    try (var sc = new JavaSparkContext()) {
      sc.setLogLevel("ERROR");
      for (String line; (line = input.readLine()) != null; ) {
        List<?> rows = Spark.run(sc, line.split("\t"));
        output.println("rows " + json.writeValueAsString(rows));
      }
    }
  }
}
