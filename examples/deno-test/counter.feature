Feature: Counting

  Background:
    # features_test.ts starts the service and passes its address. Under `karate run`, the feature starts its own.
    * url karate.properties['url'] || karate.start('counter-mock.feature').url
    * path 'count'

  Scenario: A new counter is at zero
    When method get
    Then match response == { count: 0 }

  Scenario Outline: Add <by>
    Given request { by: <by> }
    When method post
    Then match response == { count: <by> }

    Examples:
      | by |
      | 1  |
      | 5  |
