// Actions that write files. Each writes a folder of part-NNNNN files, then _SUCCESS; if it fails, it leaves nothing.
import type { Action } from "../../runtime/driver/action.js";
import { hadoopFormatOf } from "../../runtime/driver/backends.js";
import { saveDataset } from "../../runtime/driver/save.js";
import { checkSaveSpec, type SaveSpec } from "../../runtime/io/index.js";
import type { HadoopOptions, SaveOptions, Schema } from "../file-options.js";
import type { Pair } from "../types.js";
import { Approximations } from "./approximate.js";
import type { RDD } from "./rdd.js";

export abstract class Saves<out T> extends Approximations<T> {
  /**
   * Writes a line for each element, to a folder with a file for each partition. A string is written as it is; objects
   * and arrays as JSON; anything else as String(x).
   * @example await errors.saveAsTextFile("errors", { compression: "gzip" });
   */
  saveAsTextFile(path: string, options?: SaveOptions): Action<void> {
    return this.saveAs("saveAsTextFile", "text", path, options);
  }

  /**
   * Writes JSON Lines.
   * @example await users.saveAsJsonFile("users");
   */
  saveAsJsonFile(path: string, options?: SaveOptions): Action<void> {
    return this.saveAs("saveAsJsonFile", "json", path, options);
  }

  /**
   * Writes CSV. By default, strings that a spreadsheet would run as formulas are escaped.
   * @example await orders.saveAsCsvFile("orders", { delimiter: ";" });
   */
  saveAsCsvFile(
    path: string,
    options?: SaveOptions & { delimiter?: string; header?: boolean; escapeFormulas?: boolean },
  ): Action<void> {
    return this.saveAs("saveAsCsvFile", "csv", path, options);
  }

  /**
   * Writes records as Parquet.
   * @example await orders.saveAsParquetFile("orders", { schema: { id: "bigint", note: "string?" } });
   */
  saveAsParquetFile(path: string, options?: SaveOptions & { schema?: Schema }): Action<void> {
    return this.saveAs("saveAsParquetFile", "parquet", path, options);
  }

  /**
   * Writes rddc's own format, from which `sc.objectFile` brings every value back as it was.
   * @example await model.saveAsObjectFile("model", { overwrite: true });
   */
  saveAsObjectFile(path: string, options?: SaveOptions): Action<void> {
    return this.saveAs("saveAsObjectFile", "object", path, options);
  }

  /**
   * Writes pairs as Hadoop SequenceFiles.
   * @example await counts.saveAsSequenceFile("counts");
   */
  saveAsSequenceFile<K, V>(this: RDD<Pair<K, V>>, path: string, options?: SaveOptions): Action<void> {
    return this.saveAs("saveAsSequenceFile", "sequence", path, options);
  }

  /**
   * Writes pairs through any Hadoop OutputFormat. Needs a Spark master.
   * @example await rows.saveAsHadoopDataset({ outputFormat, keyClass, valueClass, conf });
   */
  saveAsHadoopDataset<K, V>(this: RDD<Pair<K, V>>, options: HadoopOptions & { outputFormat: string }): Action<void> {
    return this.act("saveAsHadoopDataset", (call) => {
      const hadoopOutput = hadoopFormatOf(call, options, "outputFormat", this.context.engine.settings);
      return async (dataset, run) => void (await run.run(await run.prepare(dataset), { hadoopOutput }));
    });
  }

  /** @internal */
  saveAs(method: string, format: SaveSpec["format"], path: string, options: SaveOptions = {}): Action<void> {
    return this.act(method, (call) => {
      const spec = { ...structuredClone(call.object("options", options)), format };
      checkSaveSpec(spec);
      // A format may call an element's toString or toJSON.
      call.takeClasses(this.lineage.versions);
      return async (dataset, run) => void (await saveDataset(run, dataset, path, spec));
    });
  }
}
