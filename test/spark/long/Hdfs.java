import java.io.File;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;

/** Runs an HDFS on loopback, in a folder and on a port, until stdin closes. */
class Hdfs {
  public static void main(String[] arguments) throws Exception {
    var builder = new MiniDFSCluster.Builder(new Configuration(), new File(arguments[0]));
    try (var cluster = builder.nameNodePort(Integer.parseInt(arguments[1])).build()) {
      cluster.waitActive();
      System.out.println("HDFS is up");
      System.in.read();
    }
  }
}
