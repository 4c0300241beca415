Feature: The driver and called features

  Scenario: there is no driver, nor any of its names, until one starts
    * match ([typeof driver, typeof text]) == ['undefined', 'undefined']
    * call read('@login')
    * match driver.title == 'Form'
    * def result = call read('@title')
    * match result.title == 'Form'
    * driver.quit()
    * karate.driver.setUrl(site + '/inner.html')
    * match script('localStorage.user') == null

  Scenario: a driver that an isolated call starts stays there
    * def results = call read('@login') [{}, {}]
    * match each results contains { before: null }
    * match typeof driver == 'undefined'

  Scenario Outline: callonce logs in for scenario <n>
    * callonce read('@login')
    * match script('[location.pathname, localStorage.user, localStorage.extra]') == ['/form.html', 'ada', null]
    * match cookie('session').value == 's3cret'
    * script('localStorage.extra = 1')

    Examples:
      | n |
      | 1 |
      | 2 |

  Scenario: a target provides the browser
    * def events = []
    * def start = () => (events.push('start'), { userAgent: 'Target' })
    * karate.target({ start, stop: scenario => events.push('stop ' + scenario.failed) })
    * driver { url: 'about:blank' }
    * match script('navigator.userAgent') == 'Target'
    * quit()
    * match events == ['start', 'stop false']

  @ignore @login
  Scenario:
    * driver site + '/login'
    * driver site + '/form.html'
    * def before = script('localStorage.user')
    * script("localStorage.user = 'ada'")

  @ignore @title
  Scenario:
    * def title = driver.title
