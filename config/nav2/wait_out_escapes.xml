<!--
  Replans once a second, and meets any failure by waiting. An escape, or a range that launches keep
  shut, makes the planner or the controller fail for a while. Nav2's default tree would spin, back up,
  and abort after six such failures. This one gives a goal about three minutes of them.
-->
<root BTCPP_format="4" main_tree_to_execute="WaitOutEscapes">
  <BehaviorTree ID="WaitOutEscapes">
    <RecoveryNode number_of_retries="180" name="Retry">
      <PipelineSequence name="NavigateWithReplanning">
        <RateController hz="1.0">
          <ComputePathToPose goal="{goal}" path="{path}" planner_id="GridBased" error_code_id="{compute_path_error_code}"/>
        </RateController>
        <FollowPath path="{path}" controller_id="FollowPath" error_code_id="{follow_path_error_code}"/>
      </PipelineSequence>
      <ReactiveFallback name="WaitOrClear">
        <GoalUpdated/>
        <!-- From Nav2 1.5, a RoundRobin fails after its last child, and only then starts again. -->
        <ForceSuccess>
          <RoundRobin>
            <Wait wait_duration="1"/>
            <Wait wait_duration="1"/>
            <Wait wait_duration="2"/>
            <Sequence name="ClearStaleObstacles">
              <ClearEntireCostmap service_name="local_costmap/clear_entirely_local_costmap"/>
              <ClearEntireCostmap service_name="global_costmap/clear_entirely_global_costmap"/>
            </Sequence>
          </RoundRobin>
        </ForceSuccess>
      </ReactiveFallback>
    </RecoveryNode>
  </BehaviorTree>
</root>
