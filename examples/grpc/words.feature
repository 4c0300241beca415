Feature: gRPC

  Background:
    * def port = karate.import('server.ts').start()
    * def session = karate.channel('grpc')
    * session.config = { host: '127.0.0.1', port: port, proto: 'words.proto', service: 'Words' }

  Scenario: One request, one response
    * session.method = 'Shout'
    * session.send({ text: 'hello' })
    * match session.pop() == { text: 'HELLO' }

  Scenario: The server streams
    * session.method = 'Split'
    * session.count = 3
    * session.send({ text: 'one two three' })
    * match session.collect() == [{ text: 'one' }, { text: 'two' }, { text: 'three' }]

  Scenario: The client streams
    * session.method = 'Join'
    * session.stream = true
    * session.send({ text: 'good' })
    * session.send({ text: 'morning' })
    * session.flush()
    * match session.pop() == { text: 'good morning' }

  Scenario: Both stream
    * session.method = 'ShoutEach'
    * session.stream = true
    * session.send({ text: 'ping' })
    * match session.pop() == { text: 'PING' }
    * session.send({ text: 'pong' })
    * match session.pop() == { text: 'PONG' }

  Scenario: A call that should fail
    * session.method = 'Shout'
    * session.send({ text: '' })
    * match session.status == { code: 3, name: 'INVALID_ARGUMENT', message: 'there is nothing to shout' }
