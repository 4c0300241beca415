@ignore
Feature: A stand-in for a GraphQL API. It knows each operation by its name.

  Background:
    * def books = [{ id: '1', title: 'Dune', year: 1965 }, { id: '2', title: 'Emma', year: 1815 }]
    * def isOperation = name => pathMatches('/graphql') && methodIs('post') && request.operationName == name

  Scenario: isOperation('Book')
    * def book = books.find(book => book.id == request.variables.id)
    * def found = { data: { book: '#(book)' } }
    * def missing = { data: { book: null }, errors: [{ message: 'no such book', path: ['book'] }] }
    * def response = book ? found : missing

  Scenario: isOperation('Books')
    * def response = { data: { books: '#(books)' } }

  Scenario: isOperation('AddBook')
    * def book = ({ id: String(books.length + 1), ...request.variables.input })
    * books.push(book)
    * def response = { data: { addBook: '#(book)' } }
