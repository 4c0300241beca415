@ignore
Feature: A library's API, kept in memory

  Background:
    * def books = {}
    * def tokens = []
    * def lastId = 0
    * def signedIn = () => tokens.some(token => headerValue('Authorization') == 'Bearer ' + token)
    * def problem =
      """
      book => {
        if (!book?.title) return 'title is required';
        if (!Number.isInteger(book.year)) return 'year must be a whole number';
        return null;
      }
      """

  Scenario: pathMatches('/login') && methodIs('post') && request.password == 'open-sesame'
    * def token = karate.uuid()
    * tokens.push(token)
    * def response = { token: '#(token)' }

  Scenario: !signedIn()
    * def responseStatus = 401
    * def response = { error: 'sign in first' }

  Scenario: methodIs('post', 'put') && problem(request) != null
    * def responseStatus = 422
    * def response = { error: '#(problem(request))' }

  Scenario: pathMatches('/books') && methodIs('post')
    * def lastId = lastId + 1
    * def response = ({ tags: [], ...request, id: lastId })
    * books[lastId] = response
    * def responseStatus = 201
    * def responseHeaders = { Location: '#("/books/" + lastId)' }

  Scenario: pathMatches('/books') && methodIs('get')
    * def response = Object.values(books).filter(book => !paramExists('tag') || book.tags.includes(paramValue('tag')))

  Scenario: pathMatches('/books/{id}') && !Object.hasOwn(books, pathParams.id)
    * def responseStatus = 404
    * def response = { error: 'no such book' }

  Scenario: pathMatches('/books/{id}') && methodIs('get')
    * def response = books[pathParams.id]

  Scenario: pathMatches('/books/{id}') && methodIs('put')
    * def response = ({ tags: [], ...request, id: Number(pathParams.id) })
    * books[pathParams.id] = response

  Scenario: pathMatches('/books/{id}') && methodIs('delete')
    * karate.remove('books', pathParams.id)
    * def responseStatus = 204
