import { loadSync } from "../base/load_sync.ts";
import { exceptionParents } from "./lang/exception_names.ts";
import { defineExceptions } from "./lang/exceptions.ts";
// Nearly every config file uses these, and they are smaller than the cost of the first `loadSync`.
import "./lang/system.ts";
import "./util/base64.ts";
import "./util/uuid.ts";

/** How to load each family, and its classes by package. Loading a module defines its classes. */
const families: [load: () => unknown, classes: Record<string, string>][] = [
  [() => {}, {
    "java.lang": "Object System Thread Throwable",
    "java.io": "PrintStream",
    "java.util": "Base64 Base64$Decoder Base64$Encoder UUID",
  }],
  [() => loadSync(import.meta.resolve("./lang/string.ts")), { "java.lang": "String StringBuffer StringBuilder" }],
  [() => loadSync(import.meta.resolve("./lang/numbers.ts")), {
    "java.lang": "Boolean Byte Double Float Integer Long Math Short StrictMath",
  }],
  [() => loadSync(import.meta.resolve("./lang/character.ts")), { "java.lang": "Character" }],
  [() => loadSync(import.meta.resolve("./io/charset.ts")), { "java.nio.charset": "Charset StandardCharsets" }],
  [() => loadSync(import.meta.resolve("./util/collections.ts")), {
    "java.util": "AbstractMap AbstractMap$SimpleEntry ArrayDeque ArrayList Arrays Collection Collections Comparator " +
      "HashMap HashSet Hashtable Iterator LinkedHashMap LinkedHashSet LinkedList List Map Map$Entry Objects Set Stack " +
      "TreeMap TreeSet Vector Collections$UnmodifiableList Collections$UnmodifiableMap Collections$UnmodifiableSet",
    "java.util.concurrent": "ConcurrentHashMap ConcurrentLinkedQueue CopyOnWriteArrayList",
  }],
  [() => loadSync(import.meta.resolve("./util/properties.ts")), {
    "java.util": "Properties",
    "java.lang": "System$Properties",
  }],
  [() => loadSync(import.meta.resolve("./util/stream.ts")), {
    "java.util": "Optional",
    "java.util.stream": "Collector Collectors IntStream Stream",
  }],
  [() => loadSync(import.meta.resolve("./util/random.ts")), {
    "java.util": "Random",
    "java.util.concurrent": "ThreadLocalRandom",
    "java.security": "SecureRandom",
  }],
  [() => loadSync(import.meta.resolve("./util/concurrent.ts")), {
    "java.util.concurrent": "TimeUnit",
    "java.util.concurrent.atomic": "AtomicBoolean AtomicInteger AtomicLong AtomicReference",
  }],
  [() => loadSync(import.meta.resolve("./util/regex.ts")), { "java.util.regex": "Matcher Pattern" }],
  [() => loadSync(import.meta.resolve("./util/locale.ts")), { "java.util": "Locale" }],
  [() => loadSync(import.meta.resolve("./text/text_tools.ts")), {
    "java.util": "HexFormat StringJoiner StringTokenizer",
    "java.text": "Normalizer Normalizer$Form",
  }],
  [() => loadSync(import.meta.resolve("./text/decimal_format.ts")), {
    "java.text": "DecimalFormat DecimalFormatSymbols MessageFormat NumberFormat",
  }],
  [() => loadSync(import.meta.resolve("./math/big_decimal.ts")), {
    "java.math": "BigDecimal BigInteger MathContext RoundingMode",
  }],
  [() => loadSync(import.meta.resolve("./util/calendar.ts")), {
    "java.util": "Calendar Date GregorianCalendar TimeZone",
    "java.sql": "Date Timestamp",
  }],
  [() => loadSync(import.meta.resolve("./text/simple_date_format.ts")), { "java.text": "SimpleDateFormat" }],
  [() => loadSync(import.meta.resolve("./time/java_time.ts")), {
    "java.time":
      "Clock DayOfWeek Duration Instant LocalDate LocalDateTime LocalTime Month OffsetDateTime Period Year " +
      "YearMonth ZoneId ZoneOffset ZonedDateTime",
    "java.time.format": "DateTimeFormatter DateTimeFormatterBuilder Parsed ResolverStyle TextStyle",
    "java.time.temporal": "ChronoField ChronoUnit TemporalAdjuster TemporalAdjusters",
    "java.time.zone": "ZoneRules",
  }],
  [() => loadSync(import.meta.resolve("./net/url_coding.ts")), { "java.net": "URLDecoder URLEncoder" }],
  [() => loadSync(import.meta.resolve("./net/inet_address.ts")), { "java.net": "InetAddress" }],
  [() => loadSync(import.meta.resolve("./net/uri.ts")), { "java.net": "URI URL" }],
  [() => loadSync(import.meta.resolve("./security/digests.ts")), {
    "java.security": "MessageDigest",
    "java.util.zip": "CRC32",
    "javax.crypto": "Mac",
    "javax.crypto.spec": "SecretKeySpec",
  }],
  [() => loadSync(import.meta.resolve("./security/ciphers.ts")), {
    "java.security": "Key KeyFactory Signature",
    "java.security.spec": "PKCS8EncodedKeySpec X509EncodedKeySpec",
    "javax.crypto": "Cipher",
    "javax.crypto.spec": "GCMParameterSpec IvParameterSpec",
  }],
  [() => loadSync(import.meta.resolve("./io/streams.ts")), {
    "java.io": "BufferedInputStream BufferedReader ByteArrayInputStream ByteArrayOutputStream InputStreamReader " +
      "BufferedOutputStream BufferedWriter InputStream OutputStream OutputStreamWriter Reader StringReader StringWriter Writer",
  }],
  [() => loadSync(import.meta.resolve("./io/gzip.ts")), { "java.util.zip": "GZIPInputStream GZIPOutputStream" }],
  [() => loadSync(import.meta.resolve("./io/byte_buffer.ts")), { "java.nio": "ByteBuffer" }],
  [() => loadSync(import.meta.resolve("./io/files.ts")), {
    "java.io": "File FileInputStream FileOutputStream FileReader FileWriter PrintWriter",
    "java.nio.file": "Files Path Paths StandardCopyOption StandardOpenOption",
  }],
];

/** Every JDK class that we have, with the function that loads it. Nested classes are written with `$`. */
export const catalog = new Map<string, () => unknown>([
  ...families.flatMap(([load, classes]) =>
    Object.entries(classes).flatMap(([prefix, names]) =>
      names.split(" ").map((name) => [`${prefix}.${name}`, load] as const)
    )
  ),
  ...Object.keys(exceptionParents).map((name) => [name, defineExceptions] as const),
]);
