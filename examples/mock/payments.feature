Feature: Mocks

  Background:
    # Each scenario gets a fresh mock on a free port.
    * def server = karate.start('payments-mock.feature')
    * url server.url

  Scenario: Check what the mock was sent
    Given path 'charges'
    And header Idempotency-Key = 'order-17'
    And request { card: 'visa', amount: 12.50 }
    When method post
    Then status 202
    And match server.requests == '#[1]'
    And match server.requests[0] contains { method: 'POST', path: '/charges', body: { card: 'visa', amount: 12.50 } }
    And match server.requests[0].headers['idempotency-key'] == ['order-17']

  Scenario: A mock keeps state between requests
    Given configure retry = { count: 5, interval: 10 }
    And path 'charges', 'ch_1'
    And retry until response.state == 'paid'
    When method get
    Then match server.requests == '#[3]'

  Scenario: A connection that breaks
    * def charge =
      """
      card => {
        try {
          return karate.http(server.url).path('charges').post({ card }).status;
        } catch (error) {
          return error.message;
        }
      }
      """
    * match charge('unreachable') contains 'reset'
    * match charge('visa') == 202

  Scenario: A request that no scenario matches is told of the nearest
    Given path 'charge', 'ch_1'
    When method get
    Then status 404
    And match response.nearest.scenario contains '/charges/{id}'
