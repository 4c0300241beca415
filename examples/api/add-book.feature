@ignore
Feature: Add one book

  Scenario:
    Given url session.baseUrl
    And path 'books'
    And request __arg
    When method post
    Then status 201
