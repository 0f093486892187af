<?xml version="1.0" encoding="UTF-8"?>
<!-- Model-written sentences in the layout of AnCora. -->
<article lng="es">
  <sentence>
    <sn func="suj">
      <spec><d pos="da0ms0" wd="El"/></spec>
      <grup.nom><n pos="ncms000" wd="niño"/><s.a><grup.a><a pos="aq0ms0" wd="pequeño"/></grup.a></s.a></grup.nom>
    </sn>
    <grup.verb><v pos="vmip3s0" wd="come"/></grup.verb>
    <sn func="cd"><grup.nom><n pos="ncms000" wd="pan"/></grup.nom></sn>
    <sp func="cc"><prep><s pos="sps00" wd="en"/></prep><sn><grup.nom><n pos="np00000" wd="Buenos_Aires"/></grup.nom></sn></sp>
    <f pos="fp" wd="."/>
  </sentence>
  <sentence/>
  <sentence>
    <sn elliptic="yes" func="suj"/>
    <grup.verb><v pos="vaip3s0" wd="Ha"/><v pos="vmp00sm" wd="comprado"/></grup.verb>
    <sn func="cd"><spec><z wd="3"/></spec><grup.nom><n pos="ncmp000" wd="libros"/></grup.nom></sn>
    <f pos="fp" wd="."/>
  </sentence>
  <sentence>
    <sn func="suj"><spec><d pos="da0fs0" wd="La"/></spec><grup.nom><n pos="ncfs000" wd="gata"/></grup.nom></sn>
    <grup.verb><v pos="vmip3s0" wd="duerme"/></grup.verb>
    <f pos="fp" wd="."/>
  </sentence>
</article>
