package rddc;

import java.util.Map;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;

/**
 * Lets tasks reach the driver over Spark's own RPC while they run. Spark's accumulators would not do: they lose the
 * updates of a partition that was cached by a task which then failed.
 */
public final class Link implements SparkPlugin {
  // Static, since Spark makes plugins and tasks by reflection.
  static volatile Bridge bridge;
  static volatile NodePool pool;

  @Override
  public DriverPlugin driverPlugin() {
    return new DriverPlugin() {
      @Override
      public Object receive(Object message) {
        return bridge.receive(message);
      }
    };
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return new ExecutorPlugin() {
      @Override
      public void init(PluginContext context, Map<String, String> extraConf) {
        pool = new NodePool(context);
      }

      @Override
      public void shutdown() {
        pool.stop();
      }
    };
  }
}
