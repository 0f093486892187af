<?xml version="1.0" encoding="UTF-8"?>
<grammar>
  <entry name="active">
    <family>verb</family>
    <tree id="active">
      <node type="std" name="S"><narg><fs><f name="cat"><sym value="s"/></f></fs></narg>
        <node type="subst" name="Subject"><narg><fs><f name="cat"><sym value="np"/></f><f name="top"><fs><f name="num"><sym varname="@N"/></f></fs></f></fs></narg></node>
        <node type="anchor" name="V"><narg><fs><f name="cat"><sym value="v"/></f><f name="num"><sym varname="@N"/></f></fs></narg></node>
        <node type="std" name="Object"><narg><fs><f name="cat"><sym value="np"/></f><f name="kind"><sym varname="@K"/></f></fs></narg></node>
      </node>
    </tree>
    <interface><fs><f name="voice"><sym value="active"/></f><f name="object"><sym varname="@K"/></f></fs></interface>
  </entry>
  <entry name="passive">
    <family>verb</family>
    <tree id="passive">
      <node type="nadj" name="S"><narg><fs><f name="cat"><sym value="s"/></f></fs></narg>
        <node type="subst" name="Subject"><narg><fs><f name="cat"><sym value="np"/></f><f name="top"><fs><f name="num"><sym varname="@N"/></f></fs></f></fs></narg></node>
        <node type="lex" name="Get"><narg><fs><f name="cat"><sym value="gets"/></f></fs></narg></node>
        <node type="anchor" name="V"><narg><fs><f name="cat"><sym value="v"/></f><f name="num"><sym varname="@N"/></f></fs></narg></node>
      </node>
    </tree>
    <interface><fs><f name="voice"><sym value="passive"/></f></fs></interface>
  </entry>
  <entry name="phrasal">
    <family>particle</family>
    <tree id="phrasal">
      <node type="std" name="S"><narg><fs><f name="cat"><sym value="s"/></f></fs></narg>
        <node type="subst" name="Subject"><narg><fs><f name="cat"><sym value="np"/></f><f name="top"><fs><f name="num"><sym varname="@N"/></f></fs></f></fs></narg></node>
        <node type="anchor" name="V"><narg><fs><f name="cat"><sym value="v"/></f><f name="num"><sym varname="@N"/></f></fs></narg></node>
        <node type="coanchor" name="Particle"><narg><fs><f name="cat"><sym value="p"/></f></fs></narg></node>
      </node>
    </tree>
    <interface><fs></fs></interface>
  </entry>
  <entry name="noun">
    <family>noun</family>
    <tree id="noun">
      <node type="std" name="NP"><narg><fs><f name="cat"><sym value="np"/></f><f name="num"><sym varname="@N"/></f><f name="kind"><sym varname="@K"/></f></fs></narg>
        <node type="anchor" name="N"><narg><fs><f name="cat"><sym value="n"/></f><f name="num"><sym varname="@N"/></f><f name="kind"><sym varname="@K"/></f></fs></narg></node>
      </node>
    </tree>
    <interface><fs></fs></interface>
  </entry>
</grammar>
