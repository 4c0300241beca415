Feature: WebSocket

  Background:
    * def roomUrl = karate.import('server.ts').start()

  Scenario: One user hears another
    * def join =
      """
      user => {
        const session = karate.channel('websocket')
        session.config = { url: roomUrl, headers: { 'X-User': user }, format: 'json' }
        session.start()
        return session
      }
      """
    * def host = join('host')
    * match host.pop() == { type: 'welcome', to: 'host' }
    * def guest = join('guest')
    * guest.send('hello')
    * guest.send('anyone here?')
    * host.count = 2
    * def heard = host.collect()
    * match each heard contains { type: 'said', from: 'guest' }
    * match heard[*].text == ['hello', 'anyone here?']

  Scenario: A handler picks the message that listen waits for
    * def handler = message => JSON.parse(message).type == 'said'
    * def socket = karate.webSocket(roomUrl, handler, { headers: { 'X-User': 'guest' } })
    * socket.send('hello')
    * listen 5000
    * json said = listenResult
    * match said == { type: 'said', from: 'guest', text: 'hello' }
