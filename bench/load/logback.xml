<!-- By default karate-gatling logs every request and response, which no load test would leave on. -->
<configuration>
  <root level="OFF" />
</configuration>
