Feature: Books

  Background:
    # callonce signs in once for the whole feature, however many threads run it.
    * def session = callonce read('login.feature')
    * def book = read('book.json')
    * url session.baseUrl
    * configure headers = { Authorization: '#("Bearer " + session.token)' }

  @smoke
  Scenario: Add a book, change it and remove it
    Given path 'books'
    And request { title: 'Frankenstein', year: 1818 }
    When method post
    Then status 201
    And match response == book
    * def id = response.id
    And match header Location == '/books/' + id

    Given path 'books', id
    And request { title: 'Frankenstein', year: 1831, tags: ['revised'] }
    When method put
    Then status 200

    Given path 'books', id
    When method get
    Then match response == { id: '#(id)', title: 'Frankenstein', year: 1831, tags: ['revised'] }

    Given path 'books', id
    When method delete
    Then status 204

    Given path 'books', id
    When method get
    Then status 404

  Scenario: Find books by tag
    * table shelf
      | title              | year | tags                |
      | 'Moby-Dick'        | 1851 | ['sea']             |
      | 'Treasure Island'  | 1883 | ['sea', 'pirates']  |
      | 'The Time Machine' | 1895 | ['science fiction'] |
    * call read('add-book.feature') shelf

    Given path 'books'
    And param tag = 'sea'
    When method get
    Then status 200
    And match each response == book
    And match response[*].title contains only ['Moby-Dick', 'Treasure Island']

  Scenario Outline: A book is refused when <error>
    Given path 'books'
    And request body
    When method post
    Then status 422
    And match response == { error: '<error>' }

    Examples:
      | body!                           | error                       |
      | { year: 1815 }                  | title is required           |
      | { title: 'Emma', year: '1815' } | year must be a whole number |

  Scenario: A stranger sees no books
    Given configure headers = null
    And path 'books'
    When method get
    Then status 401
