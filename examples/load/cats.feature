Feature: An ordinary test, which is also a load test

  karate run  examples/load/cats.feature
  karate perf examples/load/cats.feature --users 20 --warm-up 1s --duration 5s --threshold 'failed<1%'

  Background:
    * url karate.callSingle('server.feature').baseUrl

  Scenario: A cat comes and goes
    Given path 'cats'
    And request { name: 'Billie', age: 3 }
    When method post
    Then status 201
    And match response == { id: '#number', name: 'Billie', age: 3 }
    * def cat = response

    Given path 'cats', cat.id
    When method get
    Then status 200
    And match response == cat

    Given path 'cats', cat.id
    When method delete
    Then status 204
