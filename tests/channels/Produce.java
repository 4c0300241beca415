import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** Fills the topic "from-java" with Kafka's own client: each codec in a transaction, and one that is aborted. */
public class Produce {
  public static void main(String[] args) {
    for (String codec : List.of("none", "gzip", "snappy", "lz4", "zstd", "aborted")) {
      boolean aborted = codec.equals("aborted");
      Map<String, Object> config =
          Map.of("bootstrap.servers", args[0], "transactional.id", codec, "compression.type", aborted ? "none" : codec);
      try (var producer = new KafkaProducer<>(config, new StringSerializer(), new StringSerializer())) {
        producer.initTransactions();
        producer.beginTransaction();
        producer.send(new ProducerRecord<>("from-java", codec, codec.repeat(100)));
        producer.flush();
        if (aborted) producer.abortTransaction();
        else producer.commitTransaction();
      }
    }
  }
}
