Feature: SOAP

  Background:
    * def start = () => karate.start('mock.feature')
    * def server = callonce start
    * url `http://localhost:${server.port}/calculator`

  Scenario Outline: <dividend> divided by <divisor>
    # The row's columns fill the #(…) in the file.
    Given request read('divide.xml')
    When soap action 'urn:calculator/Divide'
    Then status 200
    And match /Envelope/Body/DivideResponse/quotient == quotient

    Examples:
      | dividend | divisor | quotient |
      | 12       | 4       | 3        |
      | 1        | 8       | 0.125    |

  Scenario: A fault
    Given def dividend = 1
    And def divisor = 0
    And request read('divide.xml')
    When soap action 'urn:calculator/Divide'
    Then status 500
    And match /Envelope/Body/Fault/faultcode == 'soap:Client'
    And match //faultstring contains 'zero'
