@env=kafka
Feature: Kafka
  Needs a broker: karate run -e kafka -Dkafka=localhost:9092 examples/kafka

  Background:
    * def servers = karate.properties['kafka'] || 'localhost:9092'
    * configure kafka = { 'bootstrap.servers': '#(servers)' }
    * def kafka = karate.channel('kafka')
    * def producer = kafka.producer()
    * producer.topic = 'karate-example-orders'
    * def consumer = kafka.consumer()
    * consumer.topic = producer.topic
    # Others may write to the topic too, so each scenario looks only for its own key.
    * def orderId = java.util.UUID.randomUUID().toString()
    * producer.key = orderId
    * consumer.filter = record => record.key == orderId

  Scenario: A record keeps its key, headers and value
    * consumer.start()
    * producer.headers = { source: 'checkout' }
    * producer.value = { item: 'tea', quantity: 2 }
    * producer.send()
    * def record = consumer.pop()
    * match record.headers == { source: 'checkout' }
    * match record.value == { item: 'tea', quantity: 2 }

  Scenario: The records of one key arrive in order
    * consumer.count = 3
    * consumer.start()
    * ['placed', 'paid', 'shipped'].forEach(state => producer.send({ state }))
    * def records = consumer.collect()
    * match records[*].value.state == ['placed', 'paid', 'shipped']
