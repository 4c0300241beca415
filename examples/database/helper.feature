Feature: Checking what an API stored, through a helper module

  Background:
    # With this folder on the classpath, Java.type('com.mycompany.DbUtils') gives the same.
    * def DbUtils = karate.import('com/mycompany/DbUtils.ts')
    * DbUtils.execute(read('schema.sql'))
    * url karate.start('bank-mock.feature').url

  Scenario: Opening an account adds a row
    Given path 'accounts'
    And request { name: 'holiday' }
    When method post
    Then status 201
    * def rows = DbUtils.queryWithParams('SELECT name, balance FROM accounts WHERE id = ?', response.id)
    * match rows == [{ name: 'holiday', balance: 0 }]
