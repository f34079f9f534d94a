"""One small file of each format."""

import json

JSON = json.dumps(
    {
        "format": 1,
        "problem": "stsp",
        "edges": [[1, 2, 3], [2, 3, 4], [1, 3, 9]],
        "required": [1, 3],
    },
    indent=1,
)
STTSP = """NAME: tiny
TYPE: STTSP
DIMENSION: 4
EDGE_DATA_FORMAT: EDGE_LIST
EDGE_DATA_SECTION
1 2 3
2 3 4
1 3 9
-1
REQUIRED_NODES_SECTION
1
3
-1
EOF
"""
STP = """33D32945 STP File, STP Format Version 1.0
SECTION Graph
Nodes 3
Edges 3
E 1 2 3
E 2 3 4
E 1 3 9
END
Section Terminals
Terminals 2
T 1
T 3
End
SECTION Tree Decomposition
s td 1 3 3
END
EOF
"""
CSV = "u,v,cost\n1,2,3\n2,3,4\n1,3,9\n"
DIMACS = "c one way round\np sp 3 3\na 1 2 3\na 2 3 4\na 3 1 9\n"
TSP = """NAME : square
TYPE : TSP (a remark)
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3.0e0 0
3 3 4
4 0 4
"""
OPLIB = (
    TSP.replace("TSP", "OP\nCOST_LIMIT : 12")
    + "NODE_SCORE_SECTION\n1 0\n2 5\n3 6\n4 2\nDEPOT_SECTION\n1\n-1\n"
)
GRAPHML = """<?xml version="1.0" encoding="utf-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="c" for="graph" attr.name="crs"/><key id="x" for="node" attr.name="x"/>
<key id="y" for="node" attr.name="y"/><key id="l" for="edge" attr.name="length"/>
<key id="g" for="edge" attr.name="geometry"/>
<graph edgedefault="directed"><data key="c">epsg:4326</data>
<node id="5000000001"><data key="x">7.0</data><data key="y">50.0</data></node>
<node id="=1+1"><data key="x">7.01</data><data key="y">50.0</data></node>
<node id="&lt;b&gt;"><data key="x">7.01</data><data key="y">50.01</data></node>
<edge source="5000000001" target="=1+1" id="0"><data key="l">900</data></edge>
<edge source="5000000001" target="=1+1" id="1"><data key="l">750.5</data>
<data key="g">LINESTRING (7.0 50.0, 7.005 49.999, 7.01 50.0)</data></edge>
<edge source="=1+1" target="&lt;b&gt;" id="0"><data key="l">1100</data></edge>
<edge source="&lt;b&gt;" target="5000000001" id="0"><data key="l">1300</data></edge>
</graph></graphml>
"""
OSM = """<?xml version="1.0" encoding="UTF-8"?>
<osm version="0.6">
<node id="1" lat="50" lon="7"/><node id="2" lat="50" lon="7.01"/><node id="3" lat="50.01" lon="7"/>
<way id="10"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="highway" v="residential"/></way>
<way id="11"><nd ref="1"/><nd ref="3"/><tag k="waterway" v="river"/></way>
</osm>
"""
SNDLIB = """?SNDlib native format; type: network; version: 1.0
META (
  unit = MBITPERSEC
)
NODES (
  A ( 0 0 )
  B ( 3 0 )
  C ( 3 4 )
)
LINKS (
  L1 ( A B ) 0.00 0.00 1.00 10.00 ( 155.00 7.00 622.00 20.00 )
  L2 ( B C ) 0.00 0.00 1.00 20.00 ( 155.00 8.00 )
  L3 ( C A ) 0.00 0.00 1.00 30.00 ( )
)
DEMANDS (
  D1 ( A C ) 1 5.00 UNLIMITED
)
"""
SNDLIB_XML = (
    '<?xml version="1.0"?>\n<network xmlns="http://sndlib.zib.de/network"><networkStructure><nodes>'
    + "".join(
        f'<node id="{name}"><coordinates><x>{x}</x><y>{y}</y></coordinates></node>\n'
        for name, x, y in [("A", 0, 0), ("B", 3, 0), ("C", 3, 4)]
    )
    + "</nodes><links>"
    + "".join(
        f"<link><source>{u}</source><target>{v}</target><setupCost>{cost}</setupCost></link>\n"
        for u, v, cost in [("A", "B", 10), ("B", "C", 20), ("C", "A", 30)]
    )
    + "</links></networkStructure><demands><demand><source>A</source><target>C</target>"
    + "</demand></demands></network>\n"
)
ATSP = """TYPE: ATSP
DIMENSION: 3
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: FULL_MATRIX
EDGE_WEIGHT_SECTION
9999 1 5
5 9999 2
3 5 9999
"""
TNTP = """<NUMBER OF NODES> 3
<FIRST THRU NODE> 2
<NUMBER OF LINKS> 6
<END OF METADATA>
~ init_node term_node capacity length free_flow_time ;
1 2 900 1 0.5 ;
2 1 900 1 0.5 ;
1 3 900 1 0.5 ;
3 1 900 1 0.5 ;
2 3 900 10 2 ;
3 2 900 10 2;
"""
GEOJSON = """{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"cost": 3, "oneway": "yes"},
 "geometry": {"type": "LineString", "coordinates": [[7.0, 50.0], [7.01, 50.0]]}},
{"type": "Feature", "properties": {"cost": 4},
 "geometry": {"type": "MultiLineString", "coordinates": [[[7.0, 50], [7, 50.01], [7.01, 50]]]}}]}
"""
WKT = """source,target,cost,reverse_cost,geom
1,2,3,-1,"LINESTRING (7 50, 7.01 50)"
1,2,9,4,"LINESTRING (7 50, 7 50.01, 7.01 50)"
"""
OSRM = """{"code": "Ok", "durations": [[0, 1.5], [2, 0]],
"sources": [{"name": "Mill", "location": [7, 50]}, {"name": "", "location": [7.01, 50]}]}
"""
MATRIX = ",a,b,c\na,0,1,\nb,2,0,3\nc,4,,0\n"
PLACES = "name,lat,lon\nMill,50.0,7.0\nPond,50.01,7.0\n"
POINTS = "name,x,y\na,0,0\nb,3,0\nc,3,4\nd,0,4\n"
VALENCIA = """NOMBRE : windy
COMENTARIO : 1 componente
VERTICES : 3
RISTAS_REQ : 2
RISTAS_NOREQ : 1
LISTA_ARISTAS_REQ :
(  1,  2)   coste   3   8
(  3,  2)   coste   99999999   4
LISTA_ARISTAS_NOREQ :
(  1,  3)   coste   1   9
 ===========
 COORDENADAS DE LOS VERTICES:
 1 0 0
 2 3 0
 3 3 4
componentes conexas (antes de añadir): 1
"""
CVRP = """NAME : three
TYPE : CVRP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 2.5 0
3 2.5 4
4 0 4
DEMAND_SECTION
1 0
2 6
3 5
4 5
DEPOT_SECTION
1
-1
EOF
"""
SOP = """NAME: order
TYPE: SOP
DIMENSION: 4
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: FULL_MATRIX
EDGE_WEIGHT_SECTION
4
0 1 5 99
-1 0 -1 7
-1 6 0 1
-1 -1 -1 0
EOF
"""
SOLOMON = """T1

VEHICLE
NUMBER     CAPACITY
  2         20

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      0      0      0      0    100      0
    1      1      1     10      0      2      5
    2      2      2     10      0      3      5
"""
CORDEAU = """2 1 2 2
0 10
0 10
1 1 0 0 6 1 2 1 2
2 2 0 0 6 1 2 1 2
3 0 0 0 0 0 0
4 9 0 0 0 0 0
"""
LI_AND_LIM = """2 10 1
0 0 0 0 0 100 0 0 0
1 0 3 -5 0 100 1 2 0
2 4 3 5 0 100 1 0 1
"""
CARP = """NOMBRE : two
VERTICES : 3
ARISTAS_REQ : 2
ARISTAS_NOREQ : 1
VEHICULOS : 1
CAPACIDAD : 5
LISTA_ARISTAS_REQ :
( 1, 2)  coste 3 demanda 4
( 2, 3)  coste 4 demanda 4
LISTA_ARISTAS_NOREQ :
( 1, 3)  coste 2
DEPOSITO : 1
"""
NEARP = """Name: mixed
#Vehicles: -1
Capacity: 5
Depot Node: 1
#Nodes: 3
#Edges: 2
#Arcs: 1
#Required N: 1
#Required E: 1
#Required A: 1

ReN. DEMAND S. COST
N3 3 9

ReE. From N. To N. T. COST DEMAND S. COST
E1 1 2 3 2 9

EDGE FROM N. TO N. T. COST
NrE1 1 3 2

ReA. FROM N. TO N. T. COST DEMAND S. COST
A1 2 3 4 3 9
"""
VROOM = json.dumps(
    {
        "vehicles": [{"id": 7, "start_index": 0, "end_index": 0, "capacity": [4]}],
        "jobs": [
            {"id": 11, "location_index": 1, "delivery": [2], "description": "Mill"},
            {"id": 12, "location_index": 2, "delivery": [3], "priority": 5, "service": 60},
        ],
        "matrices": {"car": {"durations": [[0, 10, 20], [10, 0, 15], [25, 15, 0]]}},
    },
    indent=1,
)

# Each sample with the options that pose it, and its optimum.
ALL = {
    "json": (JSON, {}, 14),
    "sttsp": (STTSP, {}, 14),
    "stp": (STP, {}, 14),
    "pace": (STP.split("\n", 1)[1], {}, 14),
    "csv": (CSV, {"required": [1, 3]}, 14),
    "dimacs": (DIMACS, {"required": [1, 3]}, 16),
    "tsp": (TSP, {}, 14),
    "oplib": (OPLIB, {}, 11),
    "graphml": (GRAPHML, {"required": "all"}, 3150.5),
    "sndlib": (SNDLIB, {"tour_count": 1}, 12),
    "sndlib-xml": (SNDLIB_XML, {"tour_count": 1, "weight": "setup_cost"}, 60),
    "points": (POINTS, {}, 14),
    "atsp": (ATSP, {}, 6),
    "tntp": (TNTP, {"required": [2, 3]}, 20),
    "geojson": (GEOJSON, {"required": "all"}, 7),
    "wkt": (WKT, {"required": [1, "@7.01,50"], "snap": "street"}, 7),
    "osrm": (OSRM, {}, 3.5),
    "matrix": (MATRIX, {"depot": "b", "free_end": True}, 7),
    "places": (PLACES, {}, 2223.902),
    "valencia": (VALENCIA, {}, 16),
    "osm": (OSM, {"required": [1, 2], "weight": "time"}, 171.54),
    "cvrp": (CVRP, {}, 18),
    "sop": (SOP, {}, 18),
    "solomon": (SOLOMON, {}, 8.4),
    "cordeau": (CORDEAU, {}, 16),
    "li-and-lim": (LI_AND_LIM, {}, 12),
    "carp": (CARP, {}, 15),
    "nearp": (NEARP, {}, 13),
    "vroom": (VROOM, {}, 45),
}
