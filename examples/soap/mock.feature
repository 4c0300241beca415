@ignore
Feature: A stand-in for a SOAP 1.1 calculator

  Background:
    * configure responseHeaders = { 'Content-Type': 'text/xml' }
    * def operand = name => Number(bodyPath('/Envelope/Body/Divide/' + name))

  Scenario: headerContains('SOAPAction', 'Divide') && operand('divisor') == 0
    * def responseStatus = 500
    * def response =
      """
      <soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
        <soap:Body>
          <soap:Fault>
            <faultcode>soap:Client</faultcode>
            <faultstring>The divisor is zero</faultstring>
          </soap:Fault>
        </soap:Body>
      </soap:Envelope>
      """

  Scenario: headerContains('SOAPAction', 'Divide')
    * def quotient = operand('dividend') / operand('divisor')
    * def response =
      """
      <soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
        <soap:Body>
          <DivideResponse xmlns="urn:calculator">
            <quotient>#(quotient)</quotient>
          </DivideResponse>
        </soap:Body>
      </soap:Envelope>
      """
