# What nav2.launch.py lays over the nav2_filter profile, and over your own Nav2 parameters.
# It fills in <namespace> and <folder>, and adds to any list of filters that you have.
/**:
  ros__parameters:
    boldness: 1.0  # the mask opens a range as deeply as an escape allows

costmap_filter_info_server:
  ros__parameters:
    type: 0  # keep-out
    filter_info_topic: <namespace>/range_filter_info
    mask_topic: <namespace>/keepout_mask

global_costmap:
  global_costmap:
    ros__parameters:
      filters: [range_filter]
      range_filter:
        plugin: nav2_costmap_2d::KeepoutFilter
        # A relative name would be taken to be under global_costmap.
        filter_info_topic: <namespace>/range_filter_info

bt_navigator:
  ros__parameters:
    default_nav_to_pose_bt_xml: <folder>/wait_out_escapes.xml
