namespace AgentsSim.Readers.Tests;

/// <summary>A small valid file of each format, which uses most of what its specification allows.</summary>
internal static class Samples
{
    public const string MatrixMarket = """
        %%MatrixMarket matrix coordinate real general
        % a comment

        4 4 3
        1 2 0.5
        2 3 3.0D+00
        3 1 -4
        """;

    public const string Pajek = """
        % a comment
        *Network "three and one"
        *Vertices 4
        2 "Big &#34;B&#34;" 0.1 0.2 0.5 ic Red
        1 a
        3 "c"
        *Arcs
        1 2 0.5 c Blue
        2 3 c Red
        *Edgeslist
        1 3
        *Partition groups
        *Vertices 4
        1
        2
        """;

    public const string Gml = """
        Creator "someone [x]" # a comment
        graph [
          edge [ source 7 target 3 value 0.5 graphics [ width 9 Line [ point [ x 1 ] ] ] ]
          node [ id 3 label "A &amp; B" ] node [ id 7 name "M&#252;ller" graphics [ label "no" ] ]
          node [ id 9 ]
          edge [ source 3 target 9 ]
          directed 1
        ]
        """;

    public const string GraphML = """
        <?xml version="1.0" encoding="UTF-8"?>
        <!DOCTYPE graphml SYSTEM "graphml.dtd">
        <graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:y">
          <key id="d0" for="node" attr.name="name"/><key id="d1" for="node" attr.name="weight"><default>9</default></key>
          <key id="d2" for="edge" attr.name="weight"><default>2</default></key><key id="d3" for="edge" attr.name="cost"/>
          <graph edgedefault="directed">
            <edge source="n1" target="n0"><data key="d2"> 0.5 </data><data key="d3">7</data></edge>
            <node id="n0"><data key="d0"><![CDATA[a]]></data></node>
            <node id="n1"><data key="g"><y:ShapeNode><y:NodeLabel>b<y:Model/></y:NodeLabel></y:ShapeNode></data>
              <graph edgedefault="undirected"><node id="c"/><node id="d"/><edge source="c" target="d"/></graph>
            </node>
            <edge source="n0" target="c" directed="false"/>
          </graph>
        </graphml>
        """;

    public const string Gexf = """
        <?xml version="1.1" encoding="UTF-8"?>
        <gexf xmlns="http://gexf.net/1.3" version="1.3">
          <graph>
            <attributes class="edge"><attribute id="0" title="cost" type="double"><default>3</default></attribute></attributes>
            <nodes>
              <node id="0" label="a"><nodes><node id="1" label="b"/></nodes></node>
              <node id="2"/>
            </nodes>
            <edges>
              <edge source="0" target="1"><attvalues><attvalue for="0" value="7"/></attvalues></edge>
              <edge source="1" target="2" type="directed" weight="0.5"/>
            </edges>
          </graph>
        </gexf>
        """;

    public const string WideLog = """
        round,episode,phase,x_a,x_b,u_a,u_b
        0,0,probe,1,2,0.5,-1
        1,0,probe,3,4,,
        2,1,steer,5,6,7,8
        3,1,steer,9,10,,
        """;

    public const string LongLog = "round,agent,action,intervention\n0,a,1,0.5\n0,b,2,-1\n1,a,3,\n1,b,4,\n";

    public const string Agents = "name,q,w,d,target,budget\nb,2,-1.5,20,5,8\na,1,-1.8,10,4,6\n";
}
