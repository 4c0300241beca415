@env=postgres
Feature: The same calls on a server
  karate run -e postgres -Ddb.url=postgres://user:password@localhost/name examples/database/postgres.feature

  Scenario: PostgreSQL's types arrive whole
    * def db = karate.db(karate.properties['db.url'])
    * db.execute('CREATE TEMPORARY TABLE orders (id bigint, total numeric(30, 2), tags text[], placed timestamptz)')
    * def order = [9007199254740993, 1234567890123456789.01, ['gift'], '2024-05-01T12:00:00+02:00']
    * db.execute('INSERT INTO orders VALUES (?, ?, ?, ?)', order)
    * def found = db.row('SELECT * FROM orders WHERE ? = ANY (tags)', ['gift'])
    * match found == { id: 9007199254740993, total: 1234567890123456789.01, tags: ['gift'], placed: '2024-05-01T10:00:00Z' }
