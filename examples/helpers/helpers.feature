Feature: Helper modules

  Scenario: A TypeScript class stands for a Java one
    * def Signer = Java.type('com.acme.Signer')
    * def signer = new Signer('a secret')
    * def signature = signer.sign({ order: 1 })
    * match signature == '#regex [0-9a-f]{64}'
    * assert signer.verify({ order: 1 }, signature)
    * assert !signer.verify({ order: 2 }, signature)

  Scenario: An async function gives its result, and takes a feature's function
    * def files = karate.import('files.ts')
    * match files.unzip(karate.compress('hello')) == 'hello'
    * match files.largest(['ox', 'horse', 'cat'], word => word.length) == 'horse'

  Scenario: Made-up data, checked with expect and shown in the report
    * def newOrder = () => ({ customer: karate.faker.fullName(), total: karate.faker.randomInt(1, 99) })
    * def orders = karate.repeat(3, newOrder)
    * karate.expect(orders).to.have.length(3)
    * karate.expect(orders[0].total).to.be.within(1, 99)
    * doc 'orders.html'
