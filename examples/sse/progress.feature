Feature: Server-sent events

  Scenario: A job reports its progress
    * def baseUrl = karate.import('server.ts').start()
    * def events = karate.channel('sse')
    * events.url = baseUrl + '/events'
    * events.start()

    Given url baseUrl
    And path 'jobs'
    And request { name: 'export' }
    When method post
    Then status 202

    * match events.pop() == { event: 'progress', data: { name: 'export', percent: 50 } }
    * events.filter = e => e.event == 'done'
    * match events.pop().data == { name: 'export' }
