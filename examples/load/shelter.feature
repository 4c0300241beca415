@ignore
Feature: The parts that simulation.ts chains

  Background:
    * url karate.callSingle('server.feature').baseUrl

  @name=admit
  Scenario: Admit the cat of the feeder's row
    Given path 'cats'
    And request { name: '#(__gatling.name)', age: '#(Number(__gatling.age))' }
    When method post
    Then status 201
    And match response.name == __gatling.name
    * def catId = response.id

  @name=adopt
  Scenario: Look at the cat that was admitted, think, and adopt it
    Given path 'cats', __karate.catId
    When method get
    Then status 200
    And match response.name == __gatling.name
    * karate.pause(200)

    Given path 'cats', __karate.catId
    When method delete
    Then status 204

  @name=browse
  Scenario: Read about a breed
    Given path 'breeds', __gatling.breed
    When method get
    Then status 200
    And match response == { name: '#(__gatling.breed)', friendly: '#boolean' }
