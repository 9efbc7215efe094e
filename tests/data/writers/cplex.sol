<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName=""
   solutionName="incumbent"
   solutionIndex="-1"
   objectiveValue="835"
   solutionTypeValue="3"
   solutionTypeString="primal"
   solutionStatusValue="101"
   solutionStatusString="integer optimal solution"
   solutionMethodString="mip"
   primalFeasible="1"
   dualFeasible="1"
   MIPNodes="0"
   MIPIterations="3"
   writeLevel="1"/>
 <quality
   epInt="1.0000000000000001e-05"
   epRHS="9.9999999999999995e-07"
   maxIntInfeas="0"
   maxPrimalInfeas="0"
   maxX="37"
   maxSlack="23"/>
 <linearConstraints>
  <constraint name="supply" index="0" slack="0"/>
  <constraint name="north" index="1" slack="0"/>
  <constraint name="south" index="2" slack="0"/>
  <constraint name="haul" index="3" slack="0"/>
  <constraint name="budget" index="4" slack="0"/>
  <constraint name="pull" index="5" slack="1"/>
  <constraint name="room" index="6" slack="23"/>
 </linearConstraints>
 <variables>
  <variable name="open" index="0" value="1"/>
  <variable name="size" index="1" value="37"/>
  <variable name="shift" index="2" value="-4"/>
  <variable name="surge_0" index="3" value="0.5"/>
  <variable name="surge_1" index="4" value="0"/>
  <variable name="ship_0" index="5" value="29"/>
  <variable name="ship_1" index="6" value="8"/>
  <variable name="buy" index="7" value="0"/>
  <variable name="trucks" index="8" value="-0"/>
 </variables>
</CPLEXSolution>
