<?xml version='1.0'?>
<home wallHeight='250'>
<level id='b' name='Attic' elevation='262'/><level id='a' name='Ground' elevation='0'/>
<doorOrWindow level='a' name='Door' x='300' y='80' angle='1.5707964' width='85' depth='6' height='208'/>
<doorOrWindow level='a' name='Tall window' x='300' y='200' angle='1.5707964' width='85' depth='6' height='208'/>
<furnitureGroup level='a' name='Dining'><pieceOfFurniture name='Table' x='150' y='200' angle='0.7853982' width='160' depth='40' height='70'/>
<light name='Lamp' x='60' y='340' elevation='180' width='40' depth='40' height='30'/></furnitureGroup>
<pieceOfFurniture level='a' name='Stairs' x='520' y='300' width='80' depth='160' height='262' staircaseCutOutShape='M0,0 v1 h1 v-1 z'/>
<pieceOfFurniture level='a' name='Ghost' visible='false' x='400' y='80' width='80' depth='80' height='80'/>
<wall level='a' wallAtEnd='e' xStart='0' yStart='0' xEnd='600' yEnd='0' thickness='10' arcExtent='1'/>
<wall level='a' xStart='600' yStart='0' xEnd='600' yEnd='400' thickness='10'/>
<wall level='a' xStart='600' yStart='400' xEnd='0' yEnd='400' thickness='10'/>
<wall level='a' xStart='0' yStart='400' xEnd='0' yEnd='0' thickness='10'/>
<wall level='a' xStart='300' yStart='-75' xEnd='300' yEnd='400' thickness='20'/>
<room level='a' name='Room'><point x='0' y='0'/><point x='300' y='0'/><point x='300' y='400'/><point x='0' y='400'/></room>
<room level='a' name='Room'><point x='300' y='0'/><point x='600' y='0'/><point x='600' y='400'/><point x='300' y='400'/></room>
<room level='b' name='Loft'><point x='0' y='0'/><point x='600' y='0'/><point x='600' y='400'/><point x='0' y='400'/></room>
</home>
