// The bridge's sources are part of the runtime, so they go wherever a compiled job goes.
import Block from "./Block.java";
import Bridge from "./Bridge.java";
import Frame from "./Frame.java";
import HadoopFiles from "./HadoopFiles.java";
import HadoopFormats from "./HadoopFormats.java";
import Link from "./Link.java";
import NodePool from "./NodePool.java";
import NodeProcess from "./NodeProcess.java";
import NodeTask from "./NodeTask.java";
import Snapshot from "./Snapshot.java";
import Spool from "./Spool.java";
import StageRdd from "./StageRdd.java";
import Stages from "./Stages.java";
import Values from "./Values.java";

export const SOURCES: Readonly<Record<string, string>> = {
  Block,
  Bridge,
  Frame,
  HadoopFiles,
  HadoopFormats,
  Link,
  NodePool,
  NodeProcess,
  NodeTask,
  Snapshot,
  Spool,
  StageRdd,
  Stages,
  Values,
};
