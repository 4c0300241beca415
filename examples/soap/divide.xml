<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <Divide xmlns="urn:calculator">
      <dividend>#(dividend)</dividend>
      <divisor>#(divisor)</divisor>
    </Divide>
  </soap:Body>
</soap:Envelope>
