Feature: Each scenario finds a clean browser

  Scenario Outline: visit <n>
    * def look = () => script('[document.cookie, localStorage.length, sessionStorage.length]')
    * def litter = () => script("document.cookie = 'a=1'; localStorage.a = sessionStorage.a = 1")
    * driver otherSite + '/inner.html'
    * match look() == ['', 0, 0]
    * litter()
    * driver site + '/form.html'
    * match look() == ['', 0, 0]
    * match driver.pages == '#[1]'
    * match driver.dimensions.width == 1280
    * match input('#name', 'a').value == 'a'
    * litter()
    * driver.dimensions = { width: 700, height: 600 }
    * keys().down(Key.SHIFT)
    * click('#tab')
    * script("alert('left open')")

    Examples:
      | n |
      | 1 |
      | 2 |
