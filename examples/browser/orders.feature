# Needs Chrome, Chromium or Edge: karate run -e browser examples/browser
@env=browser
Feature: API and browser steps in one test

  Background:
    * def shop = 'http://localhost:' + karate.start('mock.feature').port
    * url shop
    * configure driver = { type: 'chrome', headless: true }

  Scenario: The page and the API show the same orders
    Given path 'api/orders'
    And request { item: 'Teapot', size: 's' }
    When method post
    Then status 201

    Given driver shop
    And waitForText('#orders', 'Teapot (s)')
    When rightOf('{}Item').input('Kettle')
    And rightOf('{}Size').select('Large')
    And click('{button}Order')
    Then match waitForResultCount('#orders li', 2, '_.textContent') == ['Teapot (s)', 'Kettle (l)']
    And screenshot()

    Given path 'api/orders'
    When method get
    Then match response[1] == { item: 'Kettle', size: 'l' }

  Scenario: The page says when the API is down
    Given driver 'about:blank'
    And driver.intercept({ patterns: [{ urlPattern: '*/api/*' }], handler: () => ({ status: 503 }) })
    When driver shop
    Then waitForText('#status', 'unavailable')
