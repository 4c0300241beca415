import static com.intuit.karate.gatling.javaapi.KarateDsl.*;
import static io.gatling.javaapi.core.CoreDsl.*;

import com.intuit.karate.gatling.javaapi.KarateUriPattern;
import io.gatling.javaapi.core.Simulation;

public class UsersSimulation extends Simulation {
  {
    KarateUriPattern[] patterns = { uri("/users/{id}").nil(), uri("/users").nil() };
    setUp(
        scenario("users")
            .during(Integer.getInteger("seconds")).on(exec(karateFeature("classpath:users.feature")))
            .injectOpen(atOnceUsers(Integer.getInteger("users"))))
        .protocols(karateProtocol(patterns))
        .assertions(global().failedRequests().count().is(0L));
  }
}
