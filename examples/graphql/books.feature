Feature: GraphQL

  Background:
    * def start = () => karate.start('mock.feature')
    * def server = callonce start
    * url `http://localhost:${server.port}/graphql`

  Scenario: A query written in the feature
    Given text query =
      """
      query Books {
        books { id title year }
      }
      """
    And request { operationName: 'Books', query: '#(query)' }
    When method post
    Then status 200
    And match each response.data.books == { id: '#string', title: '#string', year: '#number' }
    And match $.data.books[?(@.year < 1900)].title == ['Emma']

  Scenario Outline: A query from a file, with variables: <title>
    Given def query = read('book.graphql')
    And request { operationName: 'Book', query: '#(query)', variables: { id: '#(id)' } }
    When method post
    Then status 200
    And match response == { data: { book: { id: '#(id)', title: '#(title)', year: '#number' } } }

    Examples:
      | id | title |
      | 1  | Dune  |
      | 2  | Emma  |

  Scenario: A mutation
    Given text query =
      """
      mutation AddBook($input: BookInput!) {
        addBook(input: $input) { id title year }
      }
      """
    And def input = { title: 'Solaris', year: 1961 }
    And request { operationName: 'AddBook', query: '#(query)', variables: { input: '#(input)' } }
    When method post
    Then status 200
    And match response.data.addBook contains input

  Scenario: An error comes with status 200, so check the body
    Given request { operationName: 'Book', query: "#(read('book.graphql'))", variables: { id: '0' } }
    When method post
    Then status 200
    And match response.data.book == null
    And match response.errors[*].message == ['no such book']
