// Runs before the cases, both here and on the JDK's Nashorn engine, so it keeps to the syntax that both have.
// deno-lint-ignore-file no-var no-unused-vars

var packages = {
  "java.lang": "Byte Character Double Float Integer Long Short StringBuffer StringBuilder System",
  "java.util": "ArrayDeque ArrayList Arrays Base64 Calendar Collections Comparator GregorianCalendar HashMap HashSet " +
    "HexFormat LinkedHashMap LinkedHashSet LinkedList List Locale Objects Optional Properties Random Stack " +
    "StringJoiner StringTokenizer TimeZone TreeMap TreeSet UUID",
  "java.util.concurrent": "TimeUnit",
  "java.util.concurrent.atomic": "AtomicBoolean AtomicInteger AtomicLong AtomicReference",
  "java.util.regex": "Matcher Pattern",
  "java.util.stream": "Collectors IntStream Stream",
  "java.math": "BigDecimal BigInteger MathContext RoundingMode",
  "java.text": "DecimalFormat DecimalFormatSymbols MessageFormat Normalizer NumberFormat SimpleDateFormat",
  "java.time": "Clock DayOfWeek Duration Instant LocalDate LocalDateTime LocalTime Month OffsetDateTime Period Year " +
    "YearMonth ZoneId ZoneOffset ZonedDateTime",
  "java.time.format": "DateTimeFormatter DateTimeFormatterBuilder ResolverStyle TextStyle",
  "java.time.temporal": "ChronoField ChronoUnit TemporalAdjusters",
  "java.net": "URI URLDecoder URLEncoder",
  "java.io": "BufferedReader ByteArrayInputStream ByteArrayOutputStream InputStreamReader StringReader StringWriter",
  "java.nio": "ByteBuffer",
  "java.nio.charset": "Charset StandardCharsets",
  "java.nio.file": "Files Paths StandardCopyOption StandardOpenOption",
  "java.security": "KeyFactory MessageDigest Signature",
  "javax.crypto": "Cipher Mac",
  "javax.crypto.spec": "GCMParameterSpec IvParameterSpec SecretKeySpec",
};

var classes = { Str: "java.lang.String", JDate: "java.util.Date", JMath: "java.lang.Math", JFile: "java.io.File" };
Object.keys(packages).forEach((prefix) =>
  packages[prefix].split(" ").forEach((name) => classes[name] = prefix + "." + name)
);
Object.keys(classes).forEach((name) => global[name] = Java.type(classes[name]));

// A zone with summer time, so that the machine's own zone plays no part and mistakes with offsets show.
global.TimeZone.setDefault(global.TimeZone.getTimeZone("America/New_York"));

/** Nashorn hands on a checked exception inside a RuntimeException. */
function unwrapped(error) {
  return error.getClass().getSimpleName() === "RuntimeException" ? error.getCause() : error;
}

/** The text of what `compute` gives, or the class of what it throws. */
function outcome(compute) {
  try {
    return "" + compute();
  } catch (error) {
    return "!" + (error.getClass ? unwrapped(error).getClass().getSimpleName() : error);
  }
}

/** The outcome for each input, given as a list or as text with bars between. */
function each(inputs, compute) {
  return (inputs.split ? inputs.split("|") : inputs).map((input) => outcome(() => compute(input))).join(" | ");
}

/** The outcome of each named method, which takes no arguments. */
function ask(object, methods) {
  return each(methods.split(" "), (name) => new Function("object", "return object." + name + "()")(object));
}

function message(compute) {
  try {
    compute();
  } catch (error) {
    return unwrapped(error).getMessage();
  }
}

/** `object`, once `change` has been run on it. */
function after(object, change) {
  change(object);
  return object;
}

var hex = (bytes) => global.HexFormat.of().formatHex(bytes);
var unhex = (text) => global.HexFormat.of().parseHex(text);
var dec = (text) => new global.BigDecimal(text);
var big = (text) => new global.BigInteger(text);
var list = (text) => after(new global.ArrayList(), (items) => text.split(" ").forEach((item) => items.add(item)));
var fill = (map, keys) => after(map, () => keys.split(" ").forEach((key, i) => map.put(key, i | 0)));
var pattern = (text) => global.DateTimeFormatter.ofPattern(text);
var zoned = (text) => global.ZonedDateTime.parse(text);
var day = (text) => global.LocalDate.parse(text);
var date = (instant) => global.JDate.from(global.Instant.parse(instant));
var calendar = (instant) => after(global.Calendar.getInstance(), (made) => made.setTime(date(instant)));
