// RDDs read from files. The files are listed when a job first needs them.
import { knownClasses } from "../../runtime/closure/snapshot.js";
import { hadoopFormatOf } from "../../runtime/driver/backends.js";
import { checkReaderSpec, listSplits, type ReaderSpec } from "../../runtime/io/index.js";
import { Dataset, indexes } from "../../runtime/plan/dataset.js";
import type { CsvOptions, HadoopOptions, RecordOptions, Row, Schema, TextOptions } from "../file-options.js";
import type { RDD } from "../rdd/rdd.js";
import type { Paths } from "../types.js";
import { Sources } from "./sources.js";

export abstract class FileSources extends Sources {
  /**
   * The lines of text files, which may be compressed. A number as `options` is `minPartitions`.
   * @example sc.textFile("logs/2024-*.log.gz")
   */
  textFile(path: Paths, options?: number | TextOptions): RDD<string> {
    return this.#read("textFile", "text", path, options);
  }

  /**
   * A [path, text] pair for each file.
   * @example sc.wholeTextFiles("articles").mapValues((text) => text.length)
   */
  wholeTextFiles(path: Paths, options?: number | TextOptions): RDD<[path: string, text: string]> {
    return this.#read("wholeTextFiles", "whole-text", path, options);
  }

  /**
   * A [path, bytes] pair for each file.
   * @example sc.binaryFiles("images/*.png").mapValues(widthOfPng)
   */
  binaryFiles(path: Paths, minPartitions?: number): RDD<[path: string, bytes: Uint8Array]> {
    return this.#read("binaryFiles", "binary", path, minPartitions);
  }

  /**
   * The rows of CSV files, with the columns and types that `schema` names.
   * @example sc.csvFile("orders.csv", { schema: { id: "number", placed: "date", note: "string?" } })
   */
  csvFile<const S extends Schema>(path: Paths, options: CsvOptions & { schema: S }): RDD<Row<S>>;
  /**
   * The rows of CSV files, as records of strings under the header's names.
   * @example sc.csvFile("orders.csv").map((order) => order.country)
   */
  csvFile(path: Paths, options?: CsvOptions): RDD<Record<string, string>>;
  csvFile(path: Paths, options?: CsvOptions): RDD<unknown> {
    return this.#read("csvFile", "csv", path, options);
  }

  /**
   * JSON Lines. A file that holds one JSON array gives its items. `T` is taken on trust.
   * @example sc.jsonFile<{ user: string }>("events.jsonl", { onMalformed: "skip" })
   */
  jsonFile<T = unknown>(path: Paths, options?: RecordOptions): RDD<T> {
    return this.#read("jsonFile", "json", path, options);
  }

  /**
   * The rows of Parquet files. With `columns`, only those are read.
   * @example sc.parquetFile<{ fare: number }>("trips", { columns: ["fare"] })
   */
  parquetFile<T = Record<string, unknown>>(path: Paths, options?: { columns?: readonly string[] }): RDD<T> {
    return this.#read("parquetFile", "parquet", path, options);
  }

  /**
   * The elements that `saveAsObjectFile` or a checkpoint wrote.
   * @example sc.objectFile<Point>("points")
   */
  objectFile<T>(path: Paths, minPartitions?: number): RDD<T> {
    return this.#read("objectFile", "object", path, minPartitions);
  }

  /**
   * The pairs of Hadoop SequenceFiles.
   * Text: string. Int, Float, Double: number. Long: bigint. Boolean. Bytes: Uint8Array. Null: null. Map: Map.
   * @example sc.sequenceFile<string, bigint>("counts")
   */
  sequenceFile<K, V>(path: Paths, minPartitions?: number): RDD<[K, V]> {
    return this.#read("sequenceFile", "sequence", path, minPartitions);
  }

  /**
   * Any Hadoop InputFormat (HBase, Cassandra, Elasticsearch, …). Needs a Spark master.
   * @example sc.hadoopRDD<bigint, string>({ inputFormat, keyClass, valueClass, conf })
   */
  hadoopRDD<K, V>(options: HadoopOptions & { inputFormat: string }): RDD<[K, V]> {
    const call = this.call("hadoopRDD");
    const format = hadoopFormatOf(call, options, "inputFormat", this.engine.settings);
    return this.createRdd(call, [], async () => {
      const { source, numPartitions } = await (await this.engine.backend).openHadoopInput!(format, call.origin);
      return Dataset.leaf(call, { kind: "hadoop", source }, indexes(0, numPartitions));
    });
  }

  #read<T>(method: string, format: ReaderSpec["format"], path: Paths, options: number | object = {}): RDD<T> {
    const call = this.call(method);
    const named = [path].flat().every((name) => typeof name === "string" && name !== "");
    const paths = structuredClone(call.that("path", path, named, "a path, or an array of paths"));
    const given: TextOptions =
      typeof options === "number" ? { minPartitions: options } : call.object("options", options);
    const { minPartitions, ...rest } = structuredClone(given);
    const hints = {
      minPartitions: call.optionalPartitionCount(minPartitions, "minPartitions"),
      parallelism: this.defaultParallelism,
    };
    const reader = { ...rest, format } as ReaderSpec;
    checkReaderSpec(reader);
    if (format === "object") call.classes = knownClasses(call);
    return this.createRdd(call, [], async () => {
      const { splits, files } = await listSplits(paths, reader, hints);
      return Dataset.leaf(call, { kind: "read", reader }, splits, files);
    });
  }
}
