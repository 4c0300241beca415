// Fetches Apache Kafka's broker for the tests: `deno run --allow-all scripts/fetch_kafka.ts`. It needs Maven.
import { join } from "../src/base/path.ts";

const VERSION = "4.1.1";

const POM = `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>karate</groupId>
  <artifactId>kafka-broker</artifactId>
  <version>1</version>
  <dependencies>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka_2.13</artifactId>
      <version>${VERSION}</version>
    </dependency>
    <!-- Without a logger, a broker that cannot start does not say why. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <version>1.7.36</version>
    </dependency>
  </dependencies>
</project>`;

const cache = Deno.env.get("XDG_CACHE_HOME") ?? Deno.env.get("LOCALAPPDATA") ?? join(Deno.env.get("HOME")!, ".cache");

/** The folder of jars. It exists only once all of them are there. */
export const KAFKA_JARS = join(cache, "karate-tests", `kafka-${VERSION}`);

export function hasKafka(): boolean {
  try {
    return Deno.statSync(KAFKA_JARS).isDirectory;
  } catch {
    return false;
  }
}

function fetchKafka(): void {
  const parent = join(KAFKA_JARS, "..");
  Deno.mkdirSync(parent, { recursive: true });
  const cwd = Deno.makeTempDirSync({ dir: parent });
  try {
    Deno.writeTextFileSync(join(cwd, "pom.xml"), POM);
    const { success } = new Deno.Command(Deno.build.os === "windows" ? "mvn.cmd" : "mvn", {
      args: ["--quiet", "--batch-mode", "dependency:copy-dependencies", "-DoutputDirectory=jars"],
      cwd,
      stdout: "inherit",
      stderr: "inherit",
    }).outputSync();
    if (!success) throw new Error(`Maven could not fetch Kafka ${VERSION}`);
    Deno.renameSync(join(cwd, "jars"), KAFKA_JARS);
  } finally {
    Deno.removeSync(cwd, { recursive: true });
  }
}

if (import.meta.main) {
  if (!hasKafka()) fetchKafka();
  console.log(`Kafka ${VERSION} is in ${KAFKA_JARS}`);
}
