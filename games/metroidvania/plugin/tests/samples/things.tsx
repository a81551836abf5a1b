<?xml version="1.0" encoding="UTF-8"?>
<tileset name="things" tilewidth="8" tileheight="8" tilecount="3" objectalignment="center" fillmode="preserve-aspect-fit">
 <tileoffset x="1" y="-1"/>
 <tile id="0" type="powerup">
  <properties>
   <property name="variable" value="collision_index"/>
   <property name="value" type="int" value="3"/>
  </properties>
  <image source="key.png" width="8" height="8"/>
 </tile>
 <tile id="1" type="enemy" width="4" height="4">
  <properties>
   <property name="turret" type="bool" value="true"/>
  </properties>
 </tile>
 <tile id="2" type="rock"/>
</tileset>
