@ignore
Feature: Start the API and sign in

  Scenario:
    # To test a real service, give its address here.
    * def baseUrl = karate.start('library-mock.feature').url

    Given url baseUrl
    And path 'login'
    And request { user: 'librarian', password: 'open-sesame' }
    When method post
    Then status 200
    And match response == { token: '#uuid' }
    * def token = response.token
