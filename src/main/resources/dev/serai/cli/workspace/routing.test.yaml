# `serai test` sends each sample through your routes, with the sources off and the sinks captured.
# A test passes when the documents that come out, dead letters included, are exactly those that it expects.
version: 1
tests:
  - name: JSON goes to the json channel, whatever its sender calls it
    send:
      contentType: text/plain
      body: '{"order": 4711}'
    expect:
      - channel: json
        type: json
        json: {order: 4711}

  - name: XML is taken out of its MIME wrapper
    send:
      body: |
        MIME-Version: 1.0
        Content-Type: application/xml
        Content-Transfer-Encoding: quoted-printable

        <invoice city=3D"Z=C3=BCrich"/>
    expect:
      - channel: xml
        type: xml
        body: <invoice city="Zürich"/>

  - name: Broken JSON becomes a dead letter
    send:
      contentType: application/json
      body: '{"order": '
    expect:
      - channel: inbox
        deadLetter: malformed-json
