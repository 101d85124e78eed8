<?xml version="1.0" encoding="UTF-8"?>
<!--
  What an Artemis server needs for Serai. Merge these elements into the server's own etc/broker.xml, which also
  holds its acceptors and folders, and give Serai's user the role "serai". See docs/guides/run-several-nodes.md.
-->
<configuration xmlns="urn:activemq">
  <core xmlns="urn:activemq:core">
    <!-- These are the defaults. Without them an acknowledged message does not survive a power cut. -->
    <persistence-enabled>true</persistence-enabled>
    <journal-sync-transactional>true</journal-sync-transactional>
    <journal-datasync>true</journal-datasync>
    <persist-id-cache>true</persist-id-cache>

    <security-settings>
      <security-setting match="serai.#">
        <permission type="createAddress" roles="serai"/>
        <permission type="createDurableQueue" roles="serai"/>
        <permission type="send" roles="serai"/>
        <permission type="consume" roles="serai"/>
        <permission type="browse" roles="serai"/>
      </security-setting>
      <!--
        Optional: lets Serai count, list and move scheduled messages, and check the settings below. "manage" covers
        the whole server, so leave this out on one that others use too.
      -->
      <security-setting match="activemq.management.#">
        <permission type="manage" roles="serai"/>
        <permission type="createAddress" roles="serai"/>
        <permission type="createNonDurableQueue" roles="serai"/>
        <permission type="send" roles="serai"/>
        <permission type="consume" roles="serai"/>
      </security-setting>
    </security-settings>

    <address-settings>
      <address-setting match="serai.#">
        <!-- Serai counts attempts itself. The server would also count each lost connection. -->
        <max-delivery-attempts>-1</max-delivery-attempts>
        <redelivery-delay>0</redelivery-delay>
        <expiry-delay>-1</expiry-delay>
        <!-- A backlog goes to disk. Never use DROP. -->
        <address-full-policy>PAGE</address-full-policy>
        <max-size-bytes>32M</max-size-bytes>
        <!-- Unsettled messages count against these two limits, and an ordered channel holds many. -->
        <max-read-page-bytes>-1</max-read-page-bytes>
        <max-read-page-messages>-1</max-read-page-messages>
        <!--
          Keep the first at twice max-size-bytes, and the second off. The scheduled retries that the server loads at its
          start count against both until its next start, and a queue that reaches either reads no more pages.
        -->
        <prefetch-page-bytes>64M</prefetch-page-bytes>
        <prefetch-page-messages>-1</prefetch-page-messages>
        <!-- How many idempotency keys each channel remembers. -->
        <id-cache-size>50000</id-cache-size>
        <auto-delete-queues>false</auto-delete-queues>
        <auto-delete-addresses>false</auto-delete-addresses>
      </address-setting>
      <address-setting match="serai.channel.#">
        <!-- Serai collects whatever the server or an operator sends here. -->
        <dead-letter-address>serai.dead</dead-letter-address>
        <expiry-address>serai.dead</expiry-address>
        <auto-create-dead-letter-resources>false</auto-create-dead-letter-resources>
        <auto-create-expiry-resources>false</auto-create-expiry-resources>
      </address-setting>
    </address-settings>
  </core>
</configuration>
