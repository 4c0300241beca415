Feature: Querying a database. SQLite is built in, so this needs no server.

  Background:
    * def db = karate.db('sqlite::memory:')
    * db.execute(read('schema.sql'))
    * db.execute('INSERT INTO accounts (name, balance) VALUES (?, ?), (?, ?)', ['rent', 100, 'savings', 20])
    * def move =
      """
      (amount, from, to) => db.transaction(() => {
        db.execute('UPDATE accounts SET balance = balance + ? WHERE name = ?', [amount, to])
        db.execute('UPDATE accounts SET balance = balance - ? WHERE name = ?', [amount, from])
      })
      """

  Scenario: Rows are JSON
    * def changed = db.execute('UPDATE accounts SET profile = ? WHERE name = ?', [{ tags: ['home'] }, 'rent'])
    * match changed == 1
    * def account = db.row('SELECT * FROM accounts WHERE name = ?', ['rent'])
    * match account == { id: 1, name: 'rent', balance: 100, active: true, profile: { tags: ['home'] }, opened: '#string' }

  Scenario: A transaction commits
    * move(30, 'rent', 'savings')
    * def balances = db.query('SELECT name, balance FROM accounts ORDER BY name')
    * match balances == [{ name: 'rent', balance: 70 }, { name: 'savings', balance: 50 }]

  Scenario: A transaction that fails leaves nothing behind
    * def errorOf = action => { try { action() } catch (error) { return error.message } }
    * def message = errorOf(() => move(500, 'rent', 'savings'))
    * match message contains 'CHECK constraint failed'
    * match db.value('SELECT balance FROM accounts WHERE name = ?', ['savings']) == 20
