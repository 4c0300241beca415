Feature: The same feature runs under both load generators

  Scenario: Create a user and read one
    * url karate.properties['url']
    * configure headers = { Authorization: 'Bearer secret' }

    Given path 'users'
    And request { name: 'Ada' }
    When method post
    Then status 201
    And match response.name == karate.properties['name']

    Given path 'users', response.id
    When method get
    Then status 200
    And match response == { id: '#number', name: '#string', email: '#regex .+@.+', active: '#boolean', roles: '#[] #string' }
